// projected-gradient, proximal-gradient, fista and frank-wolfe: their guarantees, certificates and refusals.
#include <numeric>

#include "problems.hpp"

namespace testing_support::smooth_objective_test {

using namespace thalweg;

constexpr double kL = 10;
constexpr double kRounding = 1e-12;
constexpr size_t kN = 30;

double squared(double value) { return value * value; }
Problem over(const Function& f, const Set& set) { return std::move(Problem(f).set_domain(set)); }
Problem plus(const Function& f, const Function& h) { return std::move(Problem(f).set_regularizer(h)); }

class Seeded : public testing::TestWithParam<std::uint64_t> {};
INSTANTIATE_TEST_SUITE_P(Guarantees, Seeded, testing::Values(1, 2, 3));

TEST_P(Seeded, ProjectedGradientMeetsItsBoundOnValues) {
  const Planted planted = on_simplex(flat_spectrum(kL, kN), 8, GetParam());
  Solver solver("projected-gradient");
  const auto path =
      iterates(solver.set("smoothness", kL), over(planted.built_in, Set::simplex(kN)), last_vertex(kN), 100);
  ASSERT_GT(path.size(), 20U);
  const double r2 = squared(distance(path[0], planted.solution));
  for (size_t k = 1; k < path.size(); ++k) EXPECT_LE(planted.built_in(path[k]), kL * r2 / (2.0 * k)) << k;
}

TEST_P(Seeded, ProjectedGradientContracts) {
  const Planted planted = on_cube(spectrum_between(0.5, kL, kN), GetParam());
  Solver solver("projected-gradient");
  const auto path =
      iterates(solver.set("smoothness", kL), over(planted.callback(), Set::linf_ball(kN)), Doubles(kN), 100);
  ASSERT_GT(path.size(), 20U);
  const double r2 = squared(distance(path[0], planted.solution));
  for (size_t k = 1; k < path.size(); ++k)
    EXPECT_LE(squared(distance(path[k], planted.solution)), std::pow(1 - 0.5 / kL, k) * r2) << k;
}

TEST_P(Seeded, ProximalGradientContracts) {
  const Planted planted = with_l1(spectrum_between(0.5, kL, kN), GetParam());
  const double step = 0.7 / kL;
  Solver solver("proximal-gradient");
  const auto path =
      iterates(solver.set("step_size", step), plus(planted.built_in, Function::l1_norm(kN)), Doubles(kN, 3), 200);
  ASSERT_GT(path.size(), 50U);
  const double r2 = squared(distance(path[0], planted.solution));
  for (size_t k = 1; k < path.size(); ++k)
    EXPECT_LE(squared(distance(path[k], planted.solution)), std::pow(1 - step * 0.5, k) * r2) << k;
}

TEST_P(Seeded, FistaMeetsItsBound) {
  const Planted lasso = with_l1(flat_spectrum(kL, kN), GetParam());
  const Planted simplex = on_simplex(flat_spectrum(kL, kN), 8, GetParam());
  const Function l1 = Function::l1_norm(kN);
  for (const bool built_in : {true, false}) {
    Solver solver("fista");
    solver.set("smoothness", kL).set("restart", "none");
    auto path = iterates(solver, lasso.problem(built_in).set_regularizer(l1), Doubles(kN, 30), 200);
    ASSERT_GT(path.size(), 50U);
    for (size_t k = 1; k < path.size(); ++k) {
      EXPECT_LE(lasso.built_in(path[k]) + l1(path[k]) - l1(lasso.solution),
                2 * kL * squared(distance(path[0], lasso.solution) / (k + 1.0)));
    }
    path = iterates(solver, simplex.problem(built_in).set_domain(Set::simplex(kN)), last_vertex(kN), 200);
    for (size_t k = 1; k < path.size(); ++k)
      EXPECT_LE(simplex.built_in(path[k]), 2 * kL * squared(distance(path[0], simplex.solution) / (k + 1.0)));
  }
}

// On this function no first-order method does better than 1/k^2, so the bound has teeth.
TEST(Fista, BeatsThePlainMethodOnTheWorstCase) {
  const std::int64_t n = 1001;
  const Function f = Function::worst_case_quadratic(n, kL);
  const double least = -kL / 8 * (1 - 1.0 / (n + 1));
  const double bound = 2 * kL * ((n + 1) / 3.0) / squared(501);
  const auto excess = [&](Solver solver) {
    return solver.set("step", "inverse-smoothness")
               .set("max_iterations", 500)
               .solve(over(f, Set::orthant(n)))
               .objective() -
           least;
  };
  EXPECT_LE(excess(Solver("fista")), bound);
  EXPECT_GT(excess(Solver("proximal-gradient")), bound);
}

TEST_P(Seeded, FrankWolfeMeetsItsBoundAndItsGapIsOne) {
  const Planted planted = on_simplex(flat_spectrum(kL, kN), 8, GetParam());
  for (const std::string rule : {"diminishing", "short", "line-search"}) {
    Solver solver("frank-wolfe");
    solver.set("variant", "plain").set("step", rule).set("smoothness", kL).set("max_iterations", 300).set("history", 1);
    const Result result = solver.solve(over(planted.built_in, Set::simplex(kN)), last_vertex(kN));
    const Doubles values = result.get_array("history.objective");
    const Doubles gaps = result.get_array("history.measure");
    ASSERT_EQ(values.size(), 301U);
    for (size_t k = 1; k < values.size(); ++k) {
      EXPECT_LE(values[k], 2 * kL * 2 / (k + 2.0)) << rule << k;
      EXPECT_LE(values[k], gaps[k] * std::max(1.0, values[k]) + kRounding) << rule << k;
    }
  }
}

// Lacoste-Julien and Jaggi: half of the steps gain the share mu / (4L) (width / D)^2, and the simplex has the pyramidal
// width 2 / sqrt(n).
TEST_P(Seeded, FrankWolfeIsLinearOnAPolytope) {
  const size_t n = 10;
  const Planted planted = on_simplex(spectrum_between(5, kL, n), 4, GetParam());
  const Problem problem = over(planted.built_in, Set::simplex(n));
  const double share = 5 / (4 * kL) * (4.0 / n) / 2;
  Solver away("frank-wolfe");
  const auto path = iterates(away.set("variant", "away"), problem, last_vertex(n), 2000);
  for (size_t k = 1; k < path.size(); ++k)
    EXPECT_LE(planted.built_in(path[k]), planted.built_in(path[0]) * std::exp(-share * k / 2) + kRounding);
  for (const std::string variant : {"auto", "away", "pairwise"}) {
    for (const std::string rule : {"line-search", "short"}) {
      Solver solver("frank-wolfe");
      solver.set("variant", variant).set("step", rule).set("tolerance", 1e-12).set("max_iterations", 2000);
      const Result result = solver.solve(problem, last_vertex(n));
      EXPECT_TRUE(converged(result)) << variant << rule;
      EXPECT_TRUE(near(result.x(), planted.solution, 1e-10));
    }
  }
}

TEST(FrankWolfe, AwayStepsNeverGoNegativeAndTheGapIsThePointsOwn) {
  const Function f(3, [](In x, Out gradient) {
    EXPECT_GE(*std::min_element(x.begin(), x.end()), 0);
    for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = 1.5 * std::sqrt(x[i]) + (i == 2 ? 5 : 0);
    return std::pow(x[0], 1.5) + std::pow(x[1], 1.5) + std::pow(x[2], 1.5) + 5 * x[2];
  });
  for (const std::string variant : {"away", "pairwise", "blended"}) {
    for (const Doubles& start : {Doubles{}, Doubles{0, 0, 1}, Doubles{0.1, 0.2, 0.7}, Doubles{-4, 1, 9}}) {
      const Result result = Solver("frank-wolfe").set("variant", variant).solve(over(f, Set::simplex(3)), start);
      EXPECT_TRUE(converged(result)) << variant;
      EXPECT_TRUE(near(result.x(), {0.5, 0.5, 0}, 1e-6));
      const Doubles g = gradient_at(f, result.x());
      EXPECT_NEAR(result.get_double("certificate.gap"), dot(g, result.x()) - std::min({g[0], g[1], g[2]}), 1e-15);
      EXPECT_EQ(result.get_string("certificate.kind"), "frank_wolfe_gap");
    }
  }
}

TEST(FrankWolfe, ReturnsTheVerticesThatMakeUpTheAnswer) {
  const Planted planted = on_simplex(spectrum_between(1, kL, kN), 5, 4);
  const Result result = Solver("frank-wolfe").set("tolerance", 1e-10).solve(over(planted.built_in, Set::simplex(kN)));
  const Doubles weights = result.get_array("vertices.weights");
  const Doubles indices = result.get_array("vertices.indices");
  ASSERT_EQ(weights.size(), 5U);
  EXPECT_EQ(result.get_array("vertices.starts"), (Doubles{0, 1, 2, 3, 4, 5}));
  for (size_t k = 0; k < 5; ++k) EXPECT_NEAR(weights[k], planted.solution[static_cast<size_t>(indices[k])], 1e-9);
}

TEST(FrankWolfe, KeepsFewPointsOfACurvedSet) {
  // The singular values 3, 2, 0.5 and 0.1, projected on a sum of 3.
  Doubles target(16);
  Doubles expected(16);
  for (size_t i = 0; i < 4; ++i) target[5 * ((i + 1) % 4)] = Doubles{3, 2, 0.5, 0.1}[i];
  expected[5] = 2;
  expected[10] = 1;
  const Function f = half_square_from(target);
  const Result result = Solver("frank-wolfe")
                            .set("max_iterations", 2000)
                            .solve(over(f, Set::nuclear_ball(4, 4, 3)), Random(1).vector(16));
  // At rank 2 the rate is only 2 L D^2 / k.
  EXPECT_LE(result.objective() - f(expected), 2 * 36.0 / 2000);
  EXPECT_LE(result.objective() - f(expected), result.get_double("certificate.gap"));
  EXPECT_LE(result.get_array("vertices.weights").size(), 64U);
}

TEST(FrankWolfe, TrustsNoStartThatItCannotCheck) {
  const auto corner = [](In cost, Out out) { out[cost[1] < cost[0] ? 1 : 0] = 1; };
  const Set segment = Set::from_callbacks(2, {.minimize_linear = corner, .polytope = true});
  const Result result = Solver().solve(over(half_square_from({2, 2}), segment), {2, 2});
  EXPECT_EQ(result.method(), "frank-wolfe");
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {0.5, 0.5}, 1e-5));
}

class OverSets : public testing::TestWithParam<std::string> {
 protected:
  Solver solver_{GetParam()};
};
INSTANTIATE_TEST_SUITE_P(Methods, OverSets,
                         testing::Values("projected-gradient", "proximal-gradient", "fista", "frank-wolfe"),
                         method_label);

TEST_P(OverSets, TheNearestPointIsTheProjection) {
  const Doubles far = Random(5).vector(9, -2, 2);
  for (const Set& set : {Set::simplex(9, 2), Set::l1_ball(9), Set::l2_ball(9), Set::lp_ball(9, 3), Set::linf_ball(9),
                         Set::birkhoff_polytope(3)}) {
    const Result result = solver_.set("tolerance", 1e-8).solve(over(half_square_from(far), set));
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), set.project(far), 5e-4));
    EXPECT_LE(set.violation(result.x()), 1e-8);
  }
}

TEST_P(OverSets, AnIllConditionedProblemNeedsNoOption) {
  const Planted planted = on_simplex(spectrum_between(0.1, 100, kN), 20, 1);
  for (const bool built_in : {true, false}) {
    const Result result = solver_.solve(planted.problem(built_in).set_domain(Set::simplex(kN)));
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), planted.solution, 1e-4));
  }
}

TEST_P(OverSets, ValuesAloneAreEnough) {
  const Planted planted = on_simplex(spectrum_between(1, kL, 6), 3, 2);
  const Result result = solver_.solve(over(Function(6, [&](In x) { return planted.built_in(x); }), Set::simplex(6)));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), planted.solution, 1e-5));
  EXPECT_EQ(result.get_string("certificate.derivatives"), "differences");
}

TEST_P(OverSets, NoCallLeavesTheDomainAndAnInfiniteValueShortensTheStep) {
  const Set simplex = Set::simplex(4);
  const Function barrier(4, [&](In x, Out gradient) {
    EXPECT_LE(simplex.violation(x), 1e-14);
    double sum = 0;
    for (size_t i = 0; i < 4; ++i) {
      sum -= (i + 1.0) * std::log(x[i]);
      if (!gradient.empty()) gradient[i] = -(i + 1.0) / x[i];
    }
    return sum;
  });
  const Result result = solver_.set("tolerance", 1e-8).solve(over(barrier, simplex), {0.97, 0.01, 0.01, 0.01});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {0.1, 0.2, 0.3, 0.4}, 1e-6));
}

TEST_P(OverSets, ARunGoesOnAfterALimitAtAnyCall) {
  const Planted planted = on_simplex(spectrum_between(0.1, kL, kN), 20, 3);
  thalweg::Run run = solver_.start(over(planted.callback(), Set::simplex(kN)));
  for (int cap = 1; cap < 30; ++cap) {
    ASSERT_EQ(run.set("max_evaluations", cap).finish(), Status::evaluation_limit);
    const Result result = run.result();
    EXPECT_EQ(result.evaluations(), cap);
    EXPECT_EQ(result.objective(), planted.built_in(result.x()));
    EXPECT_GT(result.measure(), 1e-6);
  }
  EXPECT_EQ(run.set("max_evaluations", kInf).finish(), Status::converged);
}

TEST_P(OverSets, ToleranceZeroStallsAtTheMinimum) {
  const Planted planted = on_simplex(spectrum_between(1, kL, kN), 8, 3);
  const Result result = solver_.set("tolerance", 0).solve(over(planted.callback(), Set::simplex(kN)));
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_TRUE(near(result.x(), planted.solution, 1e-7));
  EXPECT_LT(result.iterations(), 2000);
}

TEST_P(OverSets, FaultsOfTheOracleAreNamed) {
  const Set ball = Set::l2_ball(1, 5);
  const Result wrong =
      solver_.solve(over(curve([](double x) { return x * x; }, [](double x) { return -2 * x; }), ball), {1});
  EXPECT_FALSE(wrong.converged());
  EXPECT_TRUE(mentions(wrong.message(), "value and gradient disagree"));
  const Result nan = solver_.solve(over(curve([](double) { return kNan; }, [](double) { return 0; }), ball), {1});
  EXPECT_TRUE(ends_as(nan, Status::oracle_failed));
  EXPECT_EQ(nan.evaluations(), 1);
}

TEST_P(OverSets, ACallbackOfTheSetCanStopTheSolve) {
  const Planted planted = on_simplex(spectrum_between(1, kL, kN), 8, 3);
  const Set simplex = Set::simplex(kN);
  int calls = 0;
  const auto counted = [&](auto operation) {
    return [&, operation](In in, Out out) {
      if (++calls == 6) throw Stop();
      std::ranges::copy((simplex.*operation)(in), out.begin());
    };
  };
  const Set set =
      Set::from_callbacks(kN, {.project = counted(&Set::project), .minimize_linear = counted(&Set::minimize_linear)});
  const Result result = solver_.solve(over(planted.built_in, set));
  EXPECT_TRUE(ends_as(result, Status::stopped));
  EXPECT_EQ(calls, 6);
  EXPECT_TRUE(simplex.contains(result.x()));
}

TEST_P(OverSets, TwoBoxesMeetExactlyAndOtherPairsAreRefused) {
  Problem problem = over(half_square_from({5, -5, 0.1}), Set::linf_ball(3, 1, {0.5, 0.5, 0}));
  const Result result = solver_.set("tolerance", 1e-12).solve(problem.set_bounds({0, -kInf, 0}, {1, 1, kInf}));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1, -0.5, 0.1}, 1e-9));
  EXPECT_TRUE(refused([&] { solver_.solve(problem.set_bounds({2, 0, 0}, {})); }, "finds no point"));
  EXPECT_TRUE(refused([&] { solver_.solve(problem.set_domain(Set::l2_ball(3, 3))); },
                      "is no box. Methods that fit this problem: ellipsoid, cutting-plane"));
}

TEST(Mapping, IsTheProjectedGradientOnABoxWhateverTheStep) {
  const Planted planted = on_cube(spectrum_between(1, kL, kN), 1);
  Problem problem(planted.callback());
  problem.set_bounds(Doubles(kN, -1), Doubles(kN, 1));
  for (const double step : {1e-3, 0.1}) {
    const Result result = Solver("projected-gradient").set("step_size", step).set("max_iterations", 5).solve(problem);
    EXPECT_EQ(result.measure(), Solver("lbfgs").set("max_iterations", 0).solve(problem, result.x()).measure());
  }
}

TEST(Mapping, IsNotRoundedAwayByALargePoint) {
  const Function slope(2, [](In x, Out gradient) {
    std::ranges::fill(gradient, -1);
    return -x[0] - x[1];
  });
  EXPECT_FALSE(Solver().solve(over(slope, Set::half_space({1, -1}, 0)), {1e17, 1e17}).converged());
}

class WithRegularizers : public OverSets {};
INSTANTIATE_TEST_SUITE_P(Methods, WithRegularizers, testing::Values("proximal-gradient", "fista"), method_label);

TEST_P(WithRegularizers, TheEstimateOfLFindsItsWayFromBothSides) {
  const Planted planted = with_l1(spectrum_between(0.1, kL, kN), 1);
  for (const double guess : {1e-6, 1e6}) {
    solver_.set("step", "backtracking").set("smoothness", guess).set("duality_gap", 0).set("max_iterations", 1000);
    const Result result = solver_.solve(plus(planted.callback(), Function::l1_norm(kN)));
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), planted.solution, 1e-4));
    EXPECT_LE(result.get_double("smoothness"), 2 * kL);
    EXPECT_EQ(result.get_string("certificate.kind"), "gradient_mapping");
  }
}

TEST_P(WithRegularizers, TheGapBoundsTheExcess) {
  const Planted planted = with_l1(spectrum_between(0.1, kL, kN), 2);
  const Function net = Function::elastic_net(kN, 1, 0.5);
  const Problem problem = plus(planted.built_in, net);
  const double least = Solver(GetParam()).set("tolerance", 0).solve(problem).objective();
  for (const int limit : {0, 2, 5, 1000}) {
    const Result result = solver_.set("max_iterations", limit).solve(problem);
    EXPECT_NEAR(result.objective(), planted.built_in(result.x()) + net(result.x()), kRounding);
    EXPECT_GE(result.get_double("certificate.gap"), result.objective() - least);
    EXPECT_EQ(result.converged(), limit == 1000);
  }
  EXPECT_EQ(solver_.solve(problem).get_string("certificate.kind"), "duality_gap");
}

TEST_P(WithRegularizers, APenaltyAndBoundsCombineExactly) {
  Problem problem = plus(half_square_from({5, -5, 0.5, 0.5}), Function::l1_norm(4));
  const Result result = solver_.set("duality_gap", 0).solve(problem.set_bounds({0, -9, -1, 2}, {3, 9, 1, 3}));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {3, -4, 0, 2}, 1e-6));
  EXPECT_TRUE(refused([&] { solver_.solve(problem.set_regularizer(Function::l2_norm(4))); }, "no exact prox"));
}

TEST_P(WithRegularizers, TheTargetCountsTheRegularizer) {
  const Problem problem = plus(half_square_from({5}), Function::l1_norm(1));
  EXPECT_TRUE(converged(solver_.set("target", 4).solve(problem, {5})));
  EXPECT_TRUE(ends_as(solver_.set("target", 6).solve(problem, {5}), Status::target_reached));
}

TEST_P(WithRegularizers, AStartOutsideAnIndicatorIsMovedIn) {
  const Result result = solver_.solve(plus(half_square_from({3, 4}), Function::indicator(Set::l2_ball(2))), {-9, 9});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {0.6, 0.8}, 2e-3));
}

TEST_P(WithRegularizers, DegenerateLassosConverge) {
  const Matrix features = Matrix::from_dense(3, 3, {1, 2, 3, 0, 0, 0, 1, -1, 2});
  for (const Doubles& labels : {Doubles{0, 0, 0}, Doubles{1, 4, 2}}) {
    for (const double penalty : {0.0, 0.1}) {
      const Function loss = Function::linear_model("squared", features, labels);
      EXPECT_TRUE(converged(solver_.solve(plus(loss, Function::l1_norm(Doubles(3, penalty)))))) << penalty;
    }
  }
}

TEST_P(WithRegularizers, AFixedStepThatIsTooLongDiverges) {
  const Result result = solver_.set("step_size", 3.0).solve(plus(half_square_from({5}), Function::l1_norm(1)), {50});
  EXPECT_TRUE(ends_as(result, Status::diverged));
}

TEST(Auto, ChoosesByWhatTheProblemOffers) {
  const Function f = half_square_from({1, 2, 3, 4});
  const auto choice = [](const Problem& problem) {
    const Result result = Solver().solve(problem);
    EXPECT_TRUE(converged(result)) << result.method();
    return result.method();
  };
  EXPECT_EQ(choice(over(f, Set::simplex(4))), "projected-gradient");
  EXPECT_EQ(choice(plus(f, Function::total_variation(4))), "fista");
  EXPECT_EQ(choice(plus(f, Function::l1_norm(4)).set_domain(Set::orthant(4))), "fista");
  EXPECT_EQ(choice(plus(f, Function::l2_norm(4)).set_domain(Set::simplex(4))), "cutting-plane");
  EXPECT_EQ(choice(plus(f, Function::sum({Function::l1_norm(4), Function::total_variation(4)}))), "cutting-plane");
  EXPECT_EQ(choice(over(Function::linf_norm(4), Set::simplex(4))), "cutting-plane");
  EXPECT_EQ(choice(Function::l1_norm(1000)), "subgradient");
  EXPECT_EQ(Solver().set("variant", "away").solve(over(f, Set::simplex(4))).method(), "frank-wolfe");
  EXPECT_TRUE(refused([&] { Solver("frank-wolfe").solve(over(f, Set::orthant(4))); },
                      "finite bounds on every variable. Methods that fit this problem: projected-gradient"));
}

}  // namespace testing_support::smooth_objective_test
