#include "support/hock_schittkowski.hpp"

#include "support/support.hpp"

namespace testing_support::hock_schittkowski_test {

using namespace thalweg;

void expect_solved(const HockSchittkowski& hs, const Solver& solver, bool with_derivatives = true) {
  SCOPED_TRACE(hs.number);
  const Problem problem = hs.problem(with_derivatives);
  const Result result = solver.solve(problem, hs.start);
  EXPECT_NEAR(result.objective(), hs.optimum, 2e-6 * std::max(1.0, std::abs(hs.optimum)));
  EXPECT_LE(hs.violation(result.x()), 1e-6);
  // The error of differences may be too large for a proof.
  if (!with_derivatives && result.status() == Status::stalled) return;
  EXPECT_TRUE(converged(result));
  // A proof holds for the true derivatives too.
  const Result check = hs.problem().check_kkt(result.x(), result.get_array("multipliers"));
  EXPECT_EQ(check.get_int("passed"), 1) << check.message();
  if (with_derivatives) {
    EXPECT_EQ(check.measure(), result.measure());
  }
}

class Hessians : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(HockSchittkowski, Hessians, testing::Values("auto", "computed"), method_label);

TEST_P(Hessians, AugmentedLagrangianSolvesThemAll) {
  Solver solver("augmented-lagrangian");
  solver.set("hessian", GetParam());
  for (HockSchittkowski hs : hock_schittkowski_problems()) {
    // Problem 108 has a second local minimum, which Newton's steps reach: minus the area of Graham's largest hexagon of
    // diameter 1.
    if (hs.number == 108 && GetParam() == "computed" && solver.solve(hs.problem(), hs.start).objective() > -0.8) {
      hs.optimum = -0.674981;
    }
    expect_solved(hs, solver);
  }
}

TEST_P(Hessians, BarrierSolvesTheConvexOnes) {
  Solver solver("barrier");
  solver.set("hessian", GetParam());
  for (const HockSchittkowski& hs : hock_schittkowski_problems()) {
    if (hs.convex) expect_solved(hs, solver);
  }
}

TEST(HockSchittkowskiProblems, ValuesAloneReachTheOptimum) {
  for (const HockSchittkowski& hs : hock_schittkowski_problems()) {
    expect_solved(hs, Solver("augmented-lagrangian"), false);
    if (hs.convex) expect_solved(hs, Solver("barrier"), false);
  }
}

TEST(HockSchittkowskiProblems, ConvexOnesAreSolvedFromAnyStart) {
  Random random(1);
  for (HockSchittkowski hs : hock_schittkowski_problems()) {
    for (int round = 0; hs.convex && round < 3; ++round) {
      hs.start = random.vector(hs.start.size(), -10, 10);
      for (const char* method : {"augmented-lagrangian", "barrier"}) {
        SCOPED_TRACE(method);
        // Problem 73 has no gradient at 0, where the bounds can put a start.
        if (hs.number == 73) hs.start[0] = 1;
        expect_solved(hs, Solver(method));
      }
    }
  }
}

TEST(HockSchittkowskiProblems, EstimatedMultipliersAreThoseOfTheSolve) {
  for (const int number : {14, 43, 71, 100, 113}) {
    const Problem problem = hock_schittkowski(number).problem();
    const Result result = Solver().set("tolerance", 1e-9).solve(problem, hock_schittkowski(number).start);
    const Result check = problem.check_kkt(result.x());
    EXPECT_EQ(check.get_int("passed"), 1) << number;
    EXPECT_EQ(check.get_int("independent"), 1) << number;
    EXPECT_TRUE(near(check.get_array("multipliers"), result.get_array("multipliers"), 1e-7)) << number;
  }
}

TEST(Barrier, TheCentralPathKeepsItsBound) {
  for (const HockSchittkowski& hs : hock_schittkowski_problems()) {
    if (!hs.convex) continue;
    constexpr double kCentering = 1e-4;
    const Result result =
        Solver("barrier").set("history", 1).set("centering", kCentering).solve(hs.problem(), hs.start);
    const double m = result.get_double("inequalities");
    const Doubles tau = result.get_array("history.path_tau");
    const Doubles objective = result.get_array("history.path_objective");
    const Doubles path = result.get_array("history.path_x");
    EXPECT_GE(tau.size(), m > 0 ? 4 : 0) << hs.number;
    // Most optima are published to eight digits or more.
    const double printed = 5e-8 * std::max(1.0, std::abs(hs.optimum));
    for (size_t k = 0; k < tau.size(); ++k) {
      EXPECT_LE(objective[k] - hs.optimum, (1 + 2 * kCentering) * m / tau[k] + printed) << hs.number << " at " << k;
      EXPECT_GE(objective[k] - hs.optimum, -printed) << hs.number;
      EXPECT_EQ(objective[k], hs.value(In(path).subspan(k * hs.start.size(), hs.start.size()), {}));
    }
  }
}

}  // namespace testing_support::hock_schittkowski_test
