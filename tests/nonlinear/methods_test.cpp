#include <numeric>

#include "nonlinear/examples.hpp"

namespace testing_support::methods_test {

using namespace thalweg;

class Constrained : public testing::TestWithParam<std::string> {
 protected:
  Solver solver_{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Methods, Constrained,
                         testing::Values("augmented-lagrangian", "barrier", "nonlinear-interior-point"), method_label);

TEST_P(Constrained, ALinearObjectiveEndsInTheCornerOfABox) {
  Problem problem(linear_objective({1, 1}));
  for (const Doubles& start : {Doubles{1, 1}, {2, 2}, {0, 2}, {0, 0}}) {
    const Result result = solver_.solve(problem.set_bounds({0, 0}, {2, 2}), start);
    EXPECT_TRUE(converged(result));
    EXPECT_EQ(result.x(), (Doubles{0, 0}));
    EXPECT_EQ(result.get_array("reduced_costs"), (Doubles{1, 1}));
  }
}

TEST_P(Constrained, MultipliersAreTheSlopesOfTheOptimum) {
  // x + y + z = b[0],  x^2 + y^2 <= b[1],  log(w) >= b[2]  and  v >= b[3] are all active.
  const Constraints g(5, 2, [](In x, Out values, Out jacobian) {
    values[0] = x[0] * x[0] + x[1] * x[1];
    values[1] = std::log(x[3]);
    if (jacobian.empty()) return;
    jacobian[0] = 2 * x[0];
    jacobian[2] = 2 * x[1];
    jacobian[7] = 1 / x[3];
  });
  const auto solve = [&](const Doubles& b) {
    Problem problem(linear_objective({1, 3, -1, 2, 5}));
    problem.set_equalities(Matrix::from_dense(1, 5, {1, 1, 1, 0, 0}), {b[0]});
    problem.set_nonlinear_constraints(g, {-kInf, b[2]}, {b[1], kInf});
    problem.set_bounds({-kInf, -kInf, -kInf, -kInf, b[3]}, {});
    return solver_.set("tolerance", 1e-9).solve(problem, {3, 3, 3, 0.1, 3});
  };
  const Doubles sides{1, 5, 0, 2};
  const Result result = solve(sides);
  ASSERT_TRUE(converged(result));
  Doubles slopes = result.get_array("multipliers");
  slopes.push_back(result.get_array("reduced_costs")[4]);
  EXPECT_TRUE(near(slopes, {-1, -1, 2, 5}, 1e-7));
  for (size_t i = 0; i < sides.size(); ++i) {
    Doubles moved = sides;
    moved[i] += 1e-3;
    EXPECT_NEAR((solve(moved).objective() - result.objective()) / 1e-3, slopes[i], 2e-3);
  }
}

TEST_P(Constrained, EveryFormOfTheDerivativesGivesTheSameAnswer) {
  const Result dense = solver_.solve(over_a_disc(), {3, 1});
  // Out of order, and with one entry in two parts.
  Constraints sparse(2, 1, {0, 0, 0}, {1, 0, 1}, [](In x, Out values, Out jacobian) {
    values[0] = x[0] * x[0] + x[1] * x[1];
    std::copy_n(Doubles{x[1], 2 * x[0], x[1]}.begin(), jacobian.size(), jacobian.begin());
  });
  EXPECT_EQ(solver_.solve(over_a_disc(sparse), {3, 1}).x(), dense.x());
  const Result plain = solver_.solve(over_a_disc(Constraints(2, 1, [](In x, Out g) { g[0] = dot(x, x); })), {3, 1});
  EXPECT_EQ(plain.get_string("certificate.derivatives"), "differences");

  Problem problem(Function::quadratic(Matrix::from_triplets(2, 2, {0}, {0}, {0.0}), {1, 1}));
  sparse.set_sparse_hessian({0, 1}, {0, 1}, [](In, In w, Out out) { out[0] = out[1] = 2 * w[0]; });
  const Result first = solver_.solve(problem.set_nonlinear_constraints(sparse, {}, {2}), {3, 1});
  sparse.set_hessian([](In, In w, Out out) { out[0] = out[3] = 2 * w[0]; }, Part::lower);
  const Result second = solver_.solve(problem.set_nonlinear_constraints(sparse, {}, {2}), {3, 1});
  EXPECT_EQ(first.get_string("hessian"), "exact");
  EXPECT_EQ(first.iterations(), second.iterations());
  for (const Result& result : {dense, plain, first, second}) {
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), {-1, -1}, 2e-6));
    EXPECT_TRUE(near(result.get_array("multipliers"), {-0.5}, 2e-6));
  }
}

// Minimizes the sum of (x_i - 2)^2 subject to x_i^2 + x_{i+1}^2 <= 2 around a ring, and a dense row that is inactive.
// By symmetry and strict convexity the solution is all ones.
TEST_P(Constrained, ALargeSparseProblemStaysSparse) {
  constexpr std::int64_t kN = 5001;
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  std::vector<std::int64_t> diagonal;
  for (std::int64_t i = 0; i < kN; ++i) {
    rows.insert(rows.end(), {i, i, kN});
    cols.insert(cols.end(), {i, (i + 1) % kN, i});
    diagonal.push_back(i);
  }
  Constraints ring(kN, kN + 1, rows, cols, [](In x, Out values, Out jacobian) {
    values[kN] = dot(x, x) / kN;
    for (size_t i = 0; i < kN; ++i) {
      const double next = x[(i + 1) % kN];
      values[i] = x[i] * x[i] + next * next;
      if (!jacobian.empty()) std::ranges::copy(std::array{2 * x[i], 2 * next, 2 * x[i] / kN}, &jacobian[3 * i]);
    }
  });
  ring.set_sparse_hessian(diagonal, diagonal, [](In, In w, Out out) {
    for (size_t i = 0; i < kN; ++i) out[i] = 2 * (w[i] + w[(i + kN - 1) % kN] + w[kN] / kN);
  });
  Problem problem(
      Function::quadratic(Matrix::from_triplets(kN, kN, diagonal, diagonal, Doubles(kN, 2)), Doubles(kN, -4)));
  problem.set_nonlinear_constraints(ring, {}, Doubles(kN + 1, 2));
  // The ring magnifies a violation up to kN times in x.
  solver_.set("tolerance", 1e-9);
  for (const char* hessian : {"auto", "quasi-newton"}) {
    const Result result = solver_.set("hessian", hessian).solve(problem, Random(1).vector(kN, 0, 3));
    EXPECT_TRUE(converged(result)) << hessian;
    EXPECT_LT(result.iterations(), 150) << hessian;
    EXPECT_TRUE(near(result.x(), Doubles(kN, 1), 1e-5)) << hessian;
  }
  const Result check = problem.check_kkt(Doubles(kN, 1));
  EXPECT_EQ(check.get_int("passed"), 1);
  EXPECT_EQ(check.get_int("rank"), kN);
}

// The projection of c on a simplex is max(c + y, 0), for the multiplier y of the sum.
TEST_P(Constrained, ThousandsOfBoundsBecomeActiveInAFewSteps) {
  constexpr std::int64_t kN = 4000;
  std::vector<std::int64_t> all(kN);
  std::iota(all.begin(), all.end(), 0);
  const Doubles c = Random(2).vector(kN);
  Problem problem(Function::least_squares(Matrix::from_triplets(kN, kN, all, all, Doubles(kN, 1)), c));
  problem.set_bounds(Doubles(kN), {}).set_equalities(Matrix::from_dense(1, kN, Doubles(kN, 1)), {10});
  const Result result = solver_.set("tolerance", 1e-9).solve(problem);
  ASSERT_TRUE(converged(result));
  EXPECT_LT(result.iterations(), GetParam() == "barrier" ? 80 : 10);
  const double y = result.get_array("multipliers")[0];
  Doubles expected = c;
  for (double& entry : expected) entry = std::max(entry + y, 0.0);
  EXPECT_TRUE(near(result.x(), expected, 1e-8));
}

TEST_P(Constrained, ScalingARowChangesNothing) {
  for (const double factor : {1e-4, 1e6}) {
    Problem problem(linear_objective({1, 1}));
    const Constraints disc(2, 1, [=](In x, Out values, Out jacobian) {
      values[0] = factor * dot(x, x);
      for (size_t j = 0; j < jacobian.size(); ++j) jacobian[j] = 2 * factor * x[j];
    });
    const Result result = solver_.solve(problem.set_nonlinear_constraints(disc, {}, {2 * factor}), {0, 0});
    EXPECT_TRUE(converged(result)) << factor;
    EXPECT_TRUE(near(result.x(), {-1, -1}, 2e-6)) << factor;
  }
}

TEST_P(Constrained, TakesDependentEqualitiesAndProvesContradictoryOnes) {
  Problem problem(linear_objective({2, 3}));
  const Matrix twice = Matrix::from_dense(2, 2, {1, 3, 1, 3});
  const Result result = solver_.solve(problem.set_bounds({0, 0}, {}).set_equalities(twice, {4, 12}));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {4, 0}, 1e-5));
  EXPECT_NEAR(dot(result.get_array("multipliers"), Doubles{1, 3}), 2, 1e-6);
  const Result impossible = solver_.solve(problem.set_equalities(twice, {4, 13}));
  EXPECT_TRUE(ends_as(impossible, Status::infeasible));
  EXPECT_EQ(impossible.get_string("certificate.kind"), "farkas");
}

TEST_P(Constrained, AnUnboundedProblemIsNeverSolved) {
  Problem problem(linear_objective({-1, 0}));
  const Constraints band(2, 1, [](In x, Out values, Out jacobian) {
    values[0] = x[1] * x[1];
    if (!jacobian.empty()) jacobian[1] = 2 * x[1];
  });
  EXPECT_TRUE(ends_as(solver_.solve(problem.set_nonlinear_constraints(band, {}, {1}), {0, 3}), Status::diverged));
}

// The disc, whose callback first does `spoil` with the number of the call.
Constraints spoiled_disc(int& calls, const std::function<bool(int)>& spoil) {
  return {2, 1, [&calls, spoil](In x, Out values, Out jacobian) {
            values[0] = spoil(++calls) ? kNan : dot(x, x);
            for (size_t j = 0; j < jacobian.size(); ++j) jacobian[j] = 2 * x[j];
          }};
}

TEST_P(Constrained, AllCallsCountAndARunGoesOnAfterEachLimit) {
  int calls = 0;
  Problem problem(Function(2, [&](In x) { return ++calls, x[0] + x[1]; }));
  problem.set_nonlinear_constraints(Constraints(2, 1, [&](In x, Out g) { ++calls, g[0] = dot(x, x); }), {}, {2});
  for (int cap = 1; cap <= 60; ++cap) {
    calls = 0;
    const Result result = solver_.set("max_evaluations", cap).solve(problem, {0.5, 0.1});
    EXPECT_TRUE(ends_as(result, Status::evaluation_limit));
    EXPECT_EQ(calls, cap);
    EXPECT_EQ(result.evaluations(), cap);
    EXPECT_LE(dot(result.x(), result.x()), 2 + 1e-6);
    EXPECT_TRUE(cap == 1 || result.objective() == result.x()[0] + result.x()[1]);
  }
  thalweg::Run run = solver_.start(over_a_disc(), {3, 1});
  Status status = Status::evaluation_limit;
  for (int cap = 1; cap < 1000 && status == Status::evaluation_limit; cap += 3) {
    status = run.set("max_evaluations", cap).finish();
  }
  EXPECT_EQ(status, Status::converged);
  EXPECT_EQ(run.set("max_evaluations", kInf).set("tolerance", 1e-10).finish(), Status::converged);
  EXPECT_EQ(run.set("tolerance", 0).finish(), Status::stalled);
  EXPECT_TRUE(near(run.result().x(), {-1, -1}, 1e-10));
}

TEST_P(Constrained, TheTargetNeedsAFeasiblePoint) {
  const Result result = solver_.set("target", -1.5).solve(over_a_disc(), {-9, -9});
  EXPECT_TRUE(result.converged() || ends_as(result, Status::target_reached));
  EXPECT_LE(dot(result.x(), result.x()), 2 + 1e-6);
}

TEST_P(Constrained, TheCallbackKeepsTheConventions) {
  int calls = 0;
  const auto solve = [&](const std::function<bool(int)>& spoil) {
    calls = 0;
    return solver_.solve(over_a_disc(spoiled_disc(calls, spoil)), {3, 1});
  };
  EXPECT_TRUE(ends_as(solve([](int) { return true; }), Status::oracle_failed));
  EXPECT_EQ(calls, 1);
  for (int bad = 2; bad < 12; ++bad) {
    EXPECT_TRUE(converged(solve([=](int call) { return call == bad; })));
    EXPECT_TRUE(converged(solve([=](int call) { return call == bad ? throw OutsideDomain() : false; })));
  }
  EXPECT_TRUE(ends_as(solve([](int call) { return call == 3 ? throw Stop() : false; }), Status::stopped));
  EXPECT_EQ(calls, 3);
  EXPECT_THROW(solve([](int call) { return call == 3 ? throw std::domain_error("") : false; }), std::domain_error);
  EXPECT_TRUE(mentions(solver_.solve(over_a_disc(Constraints(2, 1, [](In, Out) {}))).message(), "writing values[0]"));
}

TEST_P(Constrained, AWrongJacobianIsNamed) {
  const Constraints wrong(2, 1, [](In x, Out values, Out jacobian) {
    values[0] = dot(x, x);
    for (size_t j = 0; j < jacobian.size(); ++j) jacobian[j] = -2 * x[j];
  });
  const Result result = solver_.solve(over_a_disc(wrong), {3, 1});
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_TRUE(mentions(result.message(), "value and Jacobian disagree"));
}

TEST(AugmentedLagrangian, IsWhatAutoTakesForLinearRowsAndACallback) {
  EXPECT_EQ(Solver().solve(over_a_disc()).method(), "nonlinear-interior-point");
  Problem problem(linear_objective({2, 3}));
  problem.set_bounds({0, 0}, {}).set_equalities(Matrix::from_dense(1, 2, {1, 1}), {4});
  EXPECT_EQ(Solver().solve(problem).method(), "augmented-lagrangian");
  EXPECT_EQ(methods_for(over_a_disc()),
            (std::vector<std::string>{"barrier", "augmented-lagrangian", "nonlinear-interior-point"}));
  EXPECT_TRUE(refused([] { Solver("lbfgs").solve(over_a_disc()); }, "takes no nonlinear constraints"));
}

TEST(AugmentedLagrangian, LeavesAMaximumOfTheViolation) {
  Problem problem(Function::quadratic(Matrix::from_dense(2, 2, {2, 0, 0, 4})));
  const Result result = Solver().solve(problem.set_nonlinear_constraints(discs({0}), {1}, {1}), {0, 0});
  EXPECT_TRUE(converged(result));
  EXPECT_NEAR(result.objective(), 1, 1e-6);
}

TEST(AugmentedLagrangian, ALocalMinimumOfTheViolationIsAStall) {
  Problem problem(linear_objective({1, 1}));
  const Result result = Solver().solve(problem.set_nonlinear_constraints(discs({-2, 2}), {}, {1, 1}), {5, 5});
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_TRUE(mentions(result.message(), "local minimum of the violation"));
  EXPECT_NEAR(result.get_double("certificate.primal_residual"), 3, 0.5);
}

TEST(Barrier, MultipliersAreThoseOfTheCentre) {
  const Result result = Solver("barrier").set("centering", 1e-4).solve(over_a_disc(), {3, 1});
  const double g = result.get_array("activities")[0] - 2;
  EXPECT_GT(result.get_int("phase_one_iterations"), 0);
  // Loosening an upper side lowers the objective, so the sensitivity is minus the textbook's -1 / (tau g).
  EXPECT_NEAR(result.get_array("multipliers")[0] * result.get_double("tau") * g, 1, 2e-4);
}

TEST(Barrier, CallsTheObjectiveOnlyStrictlyInside) {
  Problem problem(Function(2, [](In x, Out gradient) {
    EXPECT_LT(dot(x, x), 2);
    std::ranges::fill(gradient, 1);
    return x[0] + x[1];
  }));
  EXPECT_TRUE(converged(Solver("barrier").solve(problem.set_nonlinear_constraints(discs({0}), {}, {2}), {1e4, -50})));
}

TEST(Barrier, ProvesConvexConstraintsInfeasible) {
  Problem apart(linear_objective({1, 1}));
  const Result result = Solver("barrier").solve(apart.set_nonlinear_constraints(discs({-2, 2}), {}, {1, 1}), {5, 5});
  ASSERT_TRUE(ends_as(result, Status::infeasible));
  // The least violation is 3, at the origin.
  EXPECT_GT(result.get_double("certificate.margin"), 0);
  EXPECT_LE(result.get_double("certificate.margin"), 3);
  EXPECT_LT(result.get_array("farkas")[0], 0);
  EXPECT_TRUE(ends_as(Solver("barrier").solve(over_a_disc().set_bounds({2, -kInf}, {})), Status::infeasible));
  const Matrix sum = Matrix::from_dense(1, 2, {1, 1});
  EXPECT_TRUE(ends_as(Solver("barrier").solve(over_a_disc().set_equalities(sum, {3})), Status::infeasible));
}

// Unit balls around c and -c meet exactly if |c| < 1. The last variable is in neither.
TEST(Barrier, TellsBallsThatMeetFromBallsThatDoNot) {
  Random random(5);
  for (int round = 0; round < 40; ++round) {
    const size_t n = 2 + random.below(6);
    const double distance = 1 + (round % 2 == 0 ? 0.9 : -0.9) * std::pow(10, random.uniform(-3, 0));
    Doubles c = random.vector(n);
    const double length = std::sqrt(dot(c, c));
    for (double& entry : c) entry *= distance / length;
    const Constraints balls(std::ssize(c) + 1, 2, [&](In x, Out values, Out jacobian) {
      values[0] = values[1] = 0;
      for (size_t k = 0; k < 2 * n; ++k) {
        const double offset = x[k / 2] + (k % 2 == 0 ? 1 : -1) * c[k / 2];
        values[k % 2] += offset * offset;
        if (!jacobian.empty()) jacobian[k] = 2 * offset;
      }
    });
    Doubles cost = random.vector(n);
    cost.push_back(0);
    Problem problem(linear_objective(cost));
    problem.set_nonlinear_constraints(balls, {}, {1, 1});
    const Result result = Solver("barrier").solve(problem, random.vector(n + 1, -20, 20));
    EXPECT_TRUE(ends_as(result, distance < 1 ? Status::converged : Status::infeasible)) << distance;
  }
}

TEST(Barrier, ClaimsNoInfeasibilityOfAFeasibleProblem) {
  Problem problem(linear_objective({0, 1}));
  // The discs touch in one point.
  const Result touching =
      Solver("barrier").solve(problem.set_nonlinear_constraints(discs({-1, 1}), {}, {1, 1}), {5, 5});
  EXPECT_TRUE(ends_as(touching, Status::stalled));
  // The outside of a disc is not convex, and its centre looks like a proof.
  const Result outside = Solver("barrier").solve(problem.set_nonlinear_constraints(discs({0}), {1}, {}), {0, 0});
  EXPECT_TRUE(ends_as(outside, Status::stalled));
  EXPECT_TRUE(mentions(outside.message(), "not convex"));
  const Constraints faint(2, 1, [](In x, Out values, Out jacobian) {
    values[0] = 1e-9 * x[1];
    if (!jacobian.empty()) jacobian[1] = 1e-9;
  });
  for (const char* method : {"barrier", "augmented-lagrangian"}) {
    const Result far = Solver(method).solve(problem.set_nonlinear_constraints(faint, {1}, {}));
    EXPECT_TRUE(converged(far)) << method;
    EXPECT_NEAR(far.objective(), 1e9, 1e3) << method;
  }
}

TEST(Barrier, RefusesNonlinearEqualities) {
  Problem problem(linear_objective({1, 1}));
  problem.set_nonlinear_constraints(discs({0}), {1}, {1});
  EXPECT_TRUE(refused([&] { Solver("barrier").solve(problem); }, "no interior"));
}

}  // namespace testing_support::methods_test
