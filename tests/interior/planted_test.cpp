// The interior-point method on seeded programs whose answers are known by construction.
#include "support/planted_program.hpp"
#include "support/support.hpp"

namespace testing_support::planted_test {

using namespace thalweg;
using enum Piece;

struct Family {
  std::string name;
  std::vector<Piece> pieces;
};

void PrintTo(const Family& family, std::ostream* out) { *out << family.name; }

class PlantedAnswer : public testing::TestWithParam<Family> {
 protected:
  static Planted draw(Status answer, std::uint64_t seed, double spread = 0) {
    Random random(seed);
    Recipe recipe{.answer = answer,
                  .variables = 1 + random.below(12),
                  .largest_piece = seed % 7 == 0 ? 12U : 4U,
                  .quadratic = seed % 3 == 0,
                  .maximize = seed % 2 == 0,
                  .spread = spread};
    const std::vector<Piece>& pieces = GetParam().pieces;
    for (size_t count = 1 + random.below(14); count > 0; --count)
      recipe.pieces.push_back(pieces[random.below(pieces.size())]);
    return plant(recipe, random);
  }

  static void expect_optima(double spread) {
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
      const auto [program, optimum] = draw(Status::converged, seed, spread);
      const Result result = Solver("interior-point").solve(program);
      EXPECT_TRUE(converged(result)) << seed;
      EXPECT_NEAR(result.objective(), optimum, 1e-6 * (1 + std::abs(optimum))) << seed;
    }
  }

  static void expect_disproofs(Status answer) {
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed)
      EXPECT_TRUE(ends_as(Solver("interior-point").solve(draw(answer, seed).program), answer)) << seed;
  }

  static constexpr std::uint64_t kSeeds = 300;
};

INSTANTIATE_TEST_SUITE_P(
    Cones, PlantedAnswer,
    testing::Values(Family{"polyhedral", {kNonnegative, kNonnegative, kEquation, kOneNorm, kMaxNorm}},
                    Family{"second_order", {kSecondOrder, kRotated, kNonnegative, kEquation}},
                    Family{"exponential", {kExponential, kDualExponential, kNonnegative, kEquation}},
                    Family{"power", {kPower, kDualPower, kNonnegative, kEquation}},
                    Family{"semidefinite", {kMatrix, kNonnegative, kEquation}},
                    Family{"matrix_variables",
                           {kMatrixVariable, kMatrixVariable, kNonnegative, kEquation, kSecondOrder, kExponential}},
                    Family{"mixed",
                           {kSecondOrder, kRotated, kExponential, kDualExponential, kPower, kDualPower, kOneNorm,
                            kMaxNorm, kNonnegative, kEquation, kMatrix, kMatrixVariable}}),
    [](const auto& info) { return info.param.name; });

TEST_P(PlantedAnswer, Optimum) { expect_optima(0); }
TEST_P(PlantedAnswer, OptimumInAwkwardUnits) { expect_optima(3); }
TEST_P(PlantedAnswer, Infeasible) { expect_disproofs(Status::infeasible); }
TEST_P(PlantedAnswer, Unbounded) { expect_disproofs(Status::unbounded); }

// Where the cuts fall depends on the machine, and the answer must not.
TEST(InteriorPoint, ARunThatIsCutOffInsideItsIterationsGoesOn) {
  Random random(3);
  const Planted planted = plant({.pieces = {Piece::kMatrix, Piece::kMatrix, Piece::kSecondOrder}}, random);
  auto run = Solver("interior-point").set("time_limit", 0).start(planted.program);
  for (double slice = 1e-6; run.finish() == Status::time_limit; slice *= 1.05)
    run.set("time_limit", run.result().get_double("seconds") + slice);
  EXPECT_TRUE(converged(run.result()));
  EXPECT_NEAR(run.result().objective(), planted.optimum, 1e-6 * (1 + std::abs(planted.optimum)));
}

}  // namespace testing_support::planted_test
