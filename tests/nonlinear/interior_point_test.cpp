#include "nonlinear/examples.hpp"
#include "support/hock_schittkowski.hpp"

namespace testing_support::interior_point_test {

using namespace thalweg;

constexpr char kMethod[] = "nonlinear-interior-point";

Problem from_formulas(const Texts& names, const std::string& objective, const Texts& rows) {
  Problem problem(Function::from_formula(objective, names));
  problem.set_formula_constraints(rows, names);
  return problem;
}

// This is problem 71 of Hock and Schittkowski, whose second row has the side `radius`.
Problem problem_71(const std::string& radius = "40") {
  Problem problem = from_formulas({"a", "b", "c", "d"}, "a*d*(a + b + c) + c",
                                  {"a*b*c*d >= 25", "a^2 + b^2 + c^2 + d^2 = " + radius});
  problem.set_bounds(Doubles(4, 1), Doubles(4, 5));
  return problem;
}

class BarrierUpdates : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { solver_.set("barrier_update", GetParam()); }

  Solver solver_{kMethod};
};

INSTANTIATE_TEST_SUITE_P(InteriorPoint, BarrierUpdates, testing::Values("adaptive", "monotone"), method_label);

TEST_P(BarrierUpdates, ExactSecondDerivativesTakeFewIterations) {
  const Result result = solver_.solve(problem_71(), {1, 5, 5, 1});
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.get_string("hessian"), "exact");
  EXPECT_TRUE(near(result.x(), {1, 4.7429994, 3.8211503, 1.3794082}, 1e-5));
  EXPECT_LE(result.iterations(), 10);
}

// Problem 108 also has a local minimum at minus the area of Graham's largest hexagon of diameter 1.
TEST_P(BarrierUpdates, SolvesTheProblemsOfHockAndSchittkowski) {
  for (const char* hessian : {"auto", "computed"}) {
    for (const HockSchittkowski& hs : hock_schittkowski_problems()) {
      const Result result = solver_.set("hessian", hessian).solve(hs.problem(), hs.start);
      const double optimum = hs.number == 108 && result.objective() > -0.8 ? -0.674981 : hs.optimum;
      EXPECT_TRUE(converged(result)) << hs.number << ' ' << hessian;
      EXPECT_NEAR(result.objective(), optimum, 2e-6 * std::max(1.0, std::abs(optimum))) << hs.number << ' ' << hessian;
      EXPECT_EQ(hs.problem().check_kkt(result.x(), result.get_array("multipliers")).get_int("passed"), 1) << hs.number;
    }
  }
}

// On this example of Waechter and Biegler (2000), steps that keep the linearized rows and the bounds stay at x < 0.
TEST_P(BarrierUpdates, RestoresFeasibilityWhereTheLineSearchFails) {
  Problem problem = from_formulas({"x", "s", "t"}, "x", {"x^2 - s = 1", "x - t = 0.5"});
  const Result result = solver_.solve(problem.set_bounds({-kInf, 0, 0}, {}), {-2, 3, 1});
  EXPECT_GT(result.get_int("restorations"), 0);
  // The violation has a local minimum at x = -1, and the solution is x = 1.
  EXPECT_TRUE(result.converged() ? near(result.x(), {1, 0, 0.5}, 1e-5) : ends_as(result, Status::stalled));
  EXPECT_EQ(result.get_int("locally_infeasible"), result.converged() ? 0 : 1);
  EXPECT_TRUE(near(Solver().solve(problem, {-2, 3, 1}).x(), {1, 0, 0.5}, 1e-5));
}

// At Powell's example of the Maratos effect, the full step raises both the objective and the violation.
TEST_P(BarrierUpdates, KeepsFullStepsAlongACurvedRow) {
  const Problem problem = from_formulas({"x", "y"}, "2*(x^2 + y^2 - 1) - x", {"x^2 + y^2 = 1"});
  const Result result = solver_.solve(problem, {std::cos(0.3), std::sin(0.3)});
  EXPECT_TRUE(near(result.x(), {1, 0}, 1e-6));
  EXPECT_LE(result.iterations(), 3);
}

// Newton's step without a correction of the inertia would go to the maximum at (1, 1).
TEST_P(BarrierUpdates, DescendsWhereTheCurvatureIsNegative) {
  const Result result = solver_.solve(from_formulas({"x", "y"}, "x + y", {"x^2 + y^2 = 2"}), {1.1, 0.9});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {-1, -1}, 1e-6));
}

TEST_P(BarrierUpdates, TakesFixedVariablesAndDependentOrFreeRows) {
  Problem problem =
      from_formulas({"x", "y", "z"}, "x + y + z^2", {"x^2 + y^2 = z", "3*x^2 + 3*y^2 = 3*z", "(x^2 + y^2)^2 = z^2"});
  problem.set_bounds({-kInf, -kInf, 2}, {kInf, kInf, 2}).add_row({0, 1}, {1, 5}, -kInf, kInf);
  const Result result = solver_.solve(problem, {-2, -0.5, 7});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {-1, -1, 2}, 1e-6));
  EXPECT_NEAR(dot(result.get_array("multipliers"), Doubles{1, 3, 4, 0}), -0.5, 1e-6);
}

// The rows force x = y = 0, so no point is strictly inside the bounds.
TEST_P(BarrierUpdates, NeedsNoInterior) {
  Problem problem = from_formulas({"x", "y", "z"}, "exp(z) - 2*z - x", {"x + y^3 = 0"});
  const Result result = solver_.solve(problem.set_bounds(Doubles(3), {}), {1, 1, 3});
  EXPECT_TRUE(converged(result));
  EXPECT_NEAR(result.objective(), 2 - 2 * std::log(2), 1e-6);
}

TEST_P(BarrierUpdates, ShortensAStepThatLeavesTheDomain) {
  const Result result = solver_.solve(from_formulas({"x", "y"}, "x - log(x) + y^2", {"sqrt(x) + y >= 0"}), {80, 1});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1, 0}, 1e-5));
}

TEST_P(BarrierUpdates, ALocalMinimumOfTheViolationIsNoProof) {
  Problem problem(linear_objective({1, 1}));
  problem.set_nonlinear_constraints(discs({-2, 2}), {}, {1, 1});
  for (const Result& result : {solver_.solve(problem, {5, 5}), Solver().solve(problem, {5, 5})}) {
    EXPECT_TRUE(ends_as(result, Status::stalled));
    EXPECT_TRUE(mentions(result.message(), "local minimum of the violation"));
    EXPECT_EQ(result.get_int("locally_infeasible"), 1);
    EXPECT_NEAR(result.get_double("certificate.primal_residual"), 3, 0.5);
  }
  EXPECT_EQ(solver_.solve(over_a_disc(), {3, 1}).get_int("locally_infeasible"), 0);
}

// Each cost is concave, so a minimum is a corner, where the other slope is infinite.
TEST_P(BarrierUpdates, ReachesABoundAtWhichTheSlopeIsInfinite) {
  for (const char* power : {"0.5", "0.6", "0.8"}) {
    Problem problem = from_formulas({"x", "y"}, std::string("x^") + power + " + 4*y^" + power, {"x + y >= 25"});
    const Result result = solver_.solve(problem.set_bounds({0, 0}, {}), {20, 7});
    EXPECT_TRUE(converged(result)) << power;
    EXPECT_NEAR(result.objective(), std::pow(25, std::stod(power)), 1e-4) << power;
  }
}

// The start is pushed to where the slope is 1e-10, and the optimum is the far corner.
TEST(InteriorPoint, AFaintSlopeIsNoMinimum) {
  Problem problem(Function::from_formula("3 - a*b*c*d*e / 32", {"a", "b", "c", "d", "e"}));
  const Result result = Solver(kMethod).solve(problem.set_bounds(Doubles(5), Doubles(5, 2)));
  EXPECT_TRUE(converged(result));
  EXPECT_NEAR(result.objective(), 2, 1e-5);
}

TEST(InteriorPoint, TakesOverFromTheOtherMethodAndHandsOverToIt) {
  // The gradient of the row vanishes at the start, where the violation has a maximum.
  const Result result = Solver().solve(from_formulas({"x", "y"}, "x^2 + 2*y^2", {"x^2 + y^2 = 1"}), {0, 0});
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.method(), "augmented-lagrangian");
  EXPECT_TRUE(mentions(result.get_string("reason"), "nonlinear-interior-point stalled"));
  EXPECT_NEAR(result.objective(), 1, 1e-6);
}

TEST(WarmStarts, ASolutionStaysWhereItIs) {
  for (const char* method : {kMethod, "auto"}) {
    for (const HockSchittkowski& hs : hock_schittkowski_problems()) {
      Problem problem = hs.problem();
      const Result cold = Solver(method).solve(problem, hs.start);
      const Result warm = Solver(method).solve(problem.warm_start(cold));
      EXPECT_TRUE(converged(warm)) << hs.number;
      EXPECT_LE(warm.iterations(), 2) << hs.number;
      EXPECT_NEAR(warm.objective(), cold.objective(), 2e-6 * std::max(1.0, std::abs(cold.objective()))) << hs.number;
    }
  }
}

// The minimum is 0, so the start shows nothing of the sizes that the default tolerance is relative to.
TEST(WarmStarts, ASolutionMayBeGivenAsArrays) {
  Problem problem = from_formulas({"x", "y"}, "(x - 1)^2 + (y - 1)^4", {"x^2 = y"});
  const Result result = Solver().solve(problem.set_start({1 + 1e-8, 1 + 2e-8}, {0.0}));
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.iterations(), 0);
}

TEST(WarmStarts, AProofDoesNotOutliveItsProblem) {
  const auto tiny = [](const std::string& centre) {
    return from_formulas({"x", "y"}, "1e-12 * (x - " + centre + ")^2", {"x^2 = y"});
  };
  const Result first = Solver().solve(tiny("1"), {3, 3});
  EXPECT_EQ(first.get_int("certificate.relative"), 1);
  const Result second = Solver().solve(tiny("2").warm_start(first));
  EXPECT_TRUE(converged(second));
  EXPECT_TRUE(near(second.x(), {2, 4}, 1e-3));
}

// To first order the optimum moves by the multiplier times the change of the side.
TEST(WarmStarts, ASmallChangeTakesAStepOrTwo) {
  for (const bool maximizes : {false, true}) {
    const Result cold = Solver().solve(problem_71().set_maximize(maximizes), {1, 5, 5, 1});
    const Result warm = Solver().solve(problem_71("40.01").set_maximize(maximizes).warm_start(cold));
    EXPECT_TRUE(converged(warm));
    EXPECT_LE(warm.iterations(), 2);
    EXPECT_NEAR(warm.objective() - cold.objective(), 0.01 * cold.get_array("multipliers")[1], 2e-5);
  }
}

TEST(WarmStarts, APoorOneStillLeadsToTheSolution) {
  Random random(3);
  for (int round = 0; round < 20; ++round) {
    Problem problem = over_a_disc();
    problem.set_bounds({-0.5, -3}, {3, 3}).set_start(random.vector(2, -3, 3), random.vector(1, -100, 100));
    const Result result = Solver(kMethod).solve(problem);
    EXPECT_TRUE(converged(result)) << round;
    EXPECT_TRUE(near(result.x(), {-0.5, -std::sqrt(1.75)}, 1e-5)) << round;
  }
}

TEST(WarmStarts, AStartMustFitAndIsDroppedWhenItNoLongerDoes) {
  Problem problem = over_a_disc();
  EXPECT_TRUE(refused([&] { problem.set_start({1, 2, 3}); }, "the start has 3 entries"));
  EXPECT_TRUE(refused([&] { problem.set_start({1, 2}, {1, 1}); }, "the start has 2 multipliers"));
  EXPECT_TRUE(refused([&] { problem.set_start({1, kNan}); }, "x[1]"));
  problem.set_start({-1, -1}, {-0.5});
  EXPECT_EQ(Solver().solve(problem).iterations(), 0);
  EXPECT_EQ(Solver().set("max_iterations", 0).solve(problem, {0.5, 0.25}).x(), (Doubles{0.5, 0.25}));
  problem.add_row({0}, {1}, 0, kInf);
  EXPECT_TRUE(near(Solver().solve(problem).x(), {0, -std::sqrt(2)}, 1e-5));
}

// A plain sum would lose the gradient beside multipliers that cancel, and so find every feasible point stationary.
TEST(KktResiduals, HugeMultipliersOfDependentRowsProveNothing) {
  Problem problem(linear_objective({2, 3}));
  problem.set_equalities(Matrix::from_dense(2, 2, {1, 1, 1, 1}), {4, 4});
  const Result check = problem.check_kkt({1, 3}, {1e20, -1e20});
  EXPECT_EQ(check.get_int("passed"), 0);
  EXPECT_EQ(check.get_double("stationarity"), 3);
}

}  // namespace testing_support::interior_point_test
