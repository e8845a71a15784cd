#include "nonlinear/examples.hpp"

namespace testing_support::kkt_check_test {

using namespace thalweg;

TEST(KktCheck, NamesEachKindOfFault) {
  const Problem problem = over_a_disc();
  const Result optimal = problem.check_kkt({-1, -1});
  EXPECT_EQ(optimal.get_int("passed"), 1);
  EXPECT_TRUE(near(optimal.get_array("multipliers"), {-0.5}, 1e-15));
  EXPECT_EQ(optimal.get_array("active_rows"), Doubles{1});
  // The maximum is stationary, with a multiplier of the wrong sign.
  const Result maximum = problem.check_kkt({1, 1}, {0.5});
  EXPECT_EQ(maximum.get_double("stationarity"), 0);
  EXPECT_EQ(maximum.get_double("signs"), 1);
  EXPECT_EQ(maximum.get_int("passed"), 0);
  EXPECT_EQ(problem.check_kkt({1, 1}).get_array("multipliers"), Doubles{0});
  EXPECT_NEAR(problem.check_kkt({-0.5, -0.5}, {-1}).get_double("complementarity"), 1.5, 1e-14);
  EXPECT_EQ(problem.check_kkt({-2, -2}).get_double("primal_residual"), 6);
  EXPECT_EQ(over_a_disc().set_bounds({0, 0}, {}).check_kkt({-3, 0}).get_double("primal_residual"), 3);
}

TEST(KktCheck, FindsDependentGradients) {
  // The only feasible point of two discs that touch is optimal, and has no multipliers.
  Problem problem(linear_objective({0, 1}));
  const Result check = problem.set_nonlinear_constraints(discs({-1, 1}), {}, {1, 1}).check_kkt({0, 0});
  EXPECT_EQ(check.get_int("passed"), 0);
  EXPECT_EQ(check.get_int("active_count"), 2);
  EXPECT_EQ(check.get_int("rank"), 1);
  EXPECT_EQ(check.get_int("independent"), 0);
}

// At the apex of a cone with more facets than variables, the cost is a sum of their normals with positive weights.
TEST(KktCheck, FindsMultipliersOfTheRightSignsAtADegenerateVertex) {
  Random random(3);
  for (int round = 0; round < 50; ++round) {
    const Matrix a = Matrix::from_dense(12, 7, random.vector(84));
    Doubles weights = random.vector(12);
    for (double& weight : weights) weight = std::max(weight, 0.0);
    const Program program(a.multiply_transposed(weights), a, Doubles(12), {}, {}, {});
    const Result check = program.check_kkt(Doubles(7), {}, 1e-10);
    EXPECT_EQ(check.get_int("passed"), 1) << check.message();
    EXPECT_EQ(check.get_int("rank"), 7);
  }
}

TEST(KktCheck, TakesAProgramInItsOwnSense) {
  for (const double sense : {1.0, -1.0}) {
    Program program({2 * sense, 3 * sense}, Matrix::from_dense(1, 2, {1, 1}), {4}, {kInf}, {0, 0}, {});
    program.set_maximize(sense < 0);
    const Result check = program.check_kkt({4, 0});
    EXPECT_EQ(check.get_int("passed"), 1);
    EXPECT_TRUE(near(check.get_array("multipliers"), {2 * sense}, 1e-14));
    EXPECT_TRUE(near(check.get_array("reduced_costs"), {0, sense}, 1e-14));
    EXPECT_EQ(check.get_array("active_bounds"), (Doubles{0, -1}));
    EXPECT_EQ(program.check_kkt({0, 4}).get_int("passed"), 0);
    EXPECT_EQ(program.check_kkt({4, 0}, {-2 * sense}).get_double("signs"), 2);
  }
}

TEST(NonlinearConstraints, BadInputIsRefused) {
  const auto nothing = [](In, Out, Out) {};
  Problem problem = over_a_disc();
  EXPECT_TRUE(refused([&] { Constraints(2, 0, nothing); }, "at least one"));
  EXPECT_TRUE(refused([&] { Constraints(2, -1, nothing); }, "m"));
  EXPECT_TRUE(refused([&] { Constraints(2, 1, {1}, {0}, nothing); }, "outside a matrix of 1 by 2"));
  EXPECT_TRUE(refused([&] { discs({0}).set_sparse_hessian({0}, {1}, [](In, In, Out) {}); }, "no mirror"));
  EXPECT_TRUE(refused([&] { problem.set_nonlinear_constraints(Constraints(3, 1, nothing), {}, {}); }, "3 variables"));
  EXPECT_TRUE(refused([&] { problem.set_nonlinear_constraints(discs({0}), {2}, {1}); }, "lower[0] = 2"));
  EXPECT_TRUE(refused([&] { problem.set_nonlinear_constraints(discs({0}), {kNan}, {}); }, "lower[0]"));
  EXPECT_TRUE(refused([&] { problem.set_nonlinear_constraints(discs({0}), {0, 0}, {}); }, "m"));
  EXPECT_TRUE(refused([&] { Program().set_nonlinear_constraints(discs({0}), {}, {}); }, "but the problem has 0"));
  EXPECT_TRUE(refused([&] { problem.check_kkt({1, kNan}); }, "x[1]"));
  EXPECT_TRUE(refused([&] { problem.check_kkt({1, 1}, {1, 1}); }, "2 multipliers"));
  EXPECT_TRUE(refused([&] { problem.check_kkt({1, 1}, {}, kNan); }, "tolerance"));
  thw_constraints* made = nullptr;
  EXPECT_EQ(thw_constraints_from_callback(2, 1, 1, nullptr, nullptr, &made), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_problem_set_nonlinear_constraints(nullptr, nullptr, 0, nullptr, nullptr), THW_ERROR_ARGUMENT);
  thw_constraints_free(made);
  // A refusal changes nothing, and no constraints remove them.
  EXPECT_TRUE(near(Solver().solve(problem).x(), {-1, -1}, 2e-6));
  EXPECT_EQ(Solver().solve(problem.set_nonlinear_constraints(Constraints(), {}, {})).method(), "lbfgs");
}

}  // namespace testing_support::kkt_check_test
