// The checks of linear programs refuse what is no proof.
#include "engine/linear/proofs.hpp"

#include "engine/linear/rays.hpp"
#include "support/support.hpp"

namespace testing_support::proofs_test {

// minimize x + 2y  subject to  entry (x + y) >= entry,  x, y >= 0
thw::Program covering(double entry) {
  return {.cost = {1, 2},
          .lower = {0, 0},
          .upper = {kInf, kInf},
          .row_lower = {entry},
          .row_upper = {kInf},
          .matrix = {{0, 2}, {0, 1}, {entry, entry}}};
}

TEST(Proofs, OptimalityNeedsAllThreeParts) {
  for (const double entry : {1e-10, 1.0, 1e10}) {
    const auto check = [&](const Doubles& x, double multiplier) {
      const thw::Program program = covering(entry);
      return thw::ProgramCheck(program).optimality(x, Doubles{multiplier / entry});
    };
    EXPECT_LE(check({1, 0}, 1).measure(), 1e-15);
    EXPECT_GT(check({0.999, 0}, 1).primal.size, 1e-4);
    EXPECT_GT(check({0, 1}, 2).dual.size, 0.1);
    EXPECT_GT(check({1, 0}, -1).dual.size, 0.1);
    EXPECT_GT(check({0, 1}, 1).gap, 0.1);
    EXPECT_FALSE(check({kNan, 0}, 1).measure() <= 1);
    EXPECT_FALSE(check({1, 0}, kNan).measure() <= 1);
  }
}

TEST(Proofs, AFarkasVectorMayNotLeanOnAnInfiniteBound) {
  thw::Program program = covering(1e-10);
  EXPECT_FALSE(thw::check_farkas(program, Doubles{1}).holds());
  program.upper = {0.5, 0.5};
  EXPECT_FALSE(thw::check_farkas(program, Doubles{1}).holds());
  program.upper = {0.5, 0.4};
  EXPECT_TRUE(thw::check_farkas(program, Doubles{1}).holds());
  for (const double y : {-1.0, 0.0, kNan}) EXPECT_FALSE(thw::check_farkas(program, Doubles{y}).holds());
}

TEST(Proofs, ARayMustGainAndMeetNoBound) {
  thw::Program program = covering(1e-10);
  EXPECT_FALSE(thw::check_ray(program, Doubles{1, 0}).holds());
  EXPECT_FALSE(thw::check_ray(program, Doubles{1, -1}).holds());
  program.lower = {-kInf, -kInf};
  EXPECT_TRUE(thw::check_ray(program, Doubles{1, -1}).holds());
  EXPECT_FALSE(thw::check_ray(program, Doubles{0, -1}).holds());
}

}  // namespace testing_support::proofs_test
