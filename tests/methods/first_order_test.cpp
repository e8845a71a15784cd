// The guarantees of the first-order methods, on problems whose constants are known.
#include "support/known_quadratic.hpp"
#include "support/support.hpp"

namespace testing_support::first_order_test {

using namespace thalweg;

constexpr double kL = 50;
constexpr double kMu = 0.5;
const double kRho = (std::sqrt(kL / kMu) - 1) / (std::sqrt(kL / kMu) + 1);

Solver knowing_constants(const std::string& method) {
  Solver solver(method);
  solver.set("smoothness", kL).set("strong_convexity", kMu);
  return solver;
}

// |x_k - x*| <= bound(k) |x_0 - x*| on several problems.
void expect_distances(Solver solver, const std::function<double(double k)>& bound) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const KnownQuadratic quadratic(spectrum_between(kMu, kL, 30), seed);
    const std::vector<Doubles> path = iterates(solver, quadratic.callback(), quadratic.start, 100);
    ASSERT_EQ(path.size(), 101);
    for (size_t k = 0; k < path.size(); ++k) {
      EXPECT_LE(distance(path[k], quadratic.solution), bound(static_cast<double>(k)) * quadratic.radius() + 1e-13) << k;
    }
  }
}

TEST(GradientDescent, ContractsAtTheOptimalStep) {
  expect_distances(knowing_constants("gradient-descent"),
                   [](double k) { return std::pow((kL - kMu) / (kL + kMu), k); });
}

TEST(GradientDescent, ExactStepsGiveOrthogonalGradients) {
  const KnownQuadratic quadratic(spectrum_between(kMu, kL, 12), 1);
  for (const Function& function : {quadratic.built_in(), quadratic.callback(), Function(12, rosenbrock)}) {
    Solver solver("gradient-descent");
    const std::vector<Doubles> path = iterates(solver.set("step", "exact"), function, quadratic.start, 15);
    for (size_t k = 1; k < path.size(); ++k) {
      const Doubles before = gradient_at(function, path[k - 1]);
      EXPECT_LE(std::abs(dot(before, gradient_at(function, path[k]))), 1e-9 * dot(before, before));
    }
  }
  EXPECT_EQ(Solver("gradient-descent")
                .set("step", "exact")
                .set("max_iterations", 5)
                .solve(quadratic.built_in())
                .evaluations(),
            11);
}

TEST(GradientDescent, FixedRulesTakeTheirSteps) {
  const Function half_square = curve([](double x) { return x * x / 2; }, [](double x) { return x; });
  const auto after_two = [&](Solver& solver) { return iterates(solver, half_square, {1}, 2).back()[0]; };
  EXPECT_DOUBLE_EQ(after_two(Solver("gradient-descent").set("step_size", 0.25)), 0.75 * 0.75);
  EXPECT_DOUBLE_EQ(after_two(Solver("gradient-descent").set("smoothness", 5)), 0.8 * 0.8);
  EXPECT_DOUBLE_EQ(
      after_two(Solver("gradient-descent").set("step", "diminishing").set("step_size", 0.5).set("step_decay", 1)),
      0.5 * 0.75);
}

TEST(GradientDescent, EveryRuleWorksWithNoConstantsGiven) {
  const KnownQuadratic quadratic(spectrum_between(1, 10, 20), 2);
  for (const char* rule :
       {"line-search", "constant", "inverse-smoothness", "optimal", "diminishing", "exact", "barzilai-borwein"}) {
    EXPECT_TRUE(converged(Solver("gradient-descent").set("step", rule).solve(quadratic.callback()))) << rule;
  }
  const KnownQuadratic hard(spectrum_between(1, 1e4, 40), 3);
  EXPECT_LT(Solver("gradient-descent").set("step", "barzilai-borwein").solve(hard.callback()).evaluations(), 5000);
}

TEST(GradientDescent, AStepThatIsTooLongDivergesWithAFinitePoint) {
  const Function square = curve([](double x) { return x * x; }, [](double x) { return 2 * x; });
  const Result result = Solver("gradient-descent").set("step_size", 1.5).solve(square, {1});
  EXPECT_TRUE(ends_as(result, Status::diverged));
  EXPECT_EQ(result.x()[0], 1);
  EXPECT_TRUE(ends_as(Solver("gradient-descent").set("step_size", 1).solve(square, {1}), Status::stalled));
}

TEST(HeavyBall, MeetsItsBoundOnQuadratics) {
  expect_distances(knowing_constants("heavy-ball"), [](double k) { return (1 + 2 * k) * std::pow(kRho, k); });
}

TEST(HeavyBall, TakesTheUsersCoefficientsAndAverages) {
  const Function half_square = curve([](double x) { return x * x / 2; }, [](double x) { return x; });
  Solver solver("heavy-ball");
  solver.set("step_size", 0.5).set("momentum", 0.25).set("average", 1).set("max_iterations", 2);
  const Result result = solver.solve(half_square, {1});
  EXPECT_EQ(result.x()[0], 0.125);
  EXPECT_DOUBLE_EQ(result.get_array("average")[0], (1 + 0.5 + 0.125) / 3);
}

// The example of Lessard, Recht and Packard (2016), with L = 25 and mu = 1.
TEST(HeavyBall, ItsCoefficientsCycleOnANonQuadraticAndThatIsNoAnswer) {
  const Function function = curve(
      [](double x) { return x < 1   ? 12.5 * x * x
                            : x < 2 ? x * x / 2 + 24 * x - 12
                                    : 12.5 * x * x - 24 * x + 36; },
      [](double x) { return x < 1   ? 25 * x
                            : x < 2 ? x + 24
                                    : 25 * x - 24; });
  EXPECT_TRUE(ends_as(Solver("heavy-ball").set("smoothness", 25).set("strong_convexity", 1).solve(function, {3.3}),
                      Status::stalled));
  EXPECT_TRUE(converged(Solver("heavy-ball").solve(function, {3.3})));
}

TEST(Chebyshev, MeetsItsBoundOnQuadratics) {
  expect_distances(knowing_constants("chebyshev"), [](double k) { return 2 * std::pow(kRho, k); });
}

TEST(Chebyshev, NothingOverflowsInALongRun) {
  const KnownQuadratic quadratic(spectrum_between(1e-6, 1, 10), 1);
  Solver solver("chebyshev");
  const Result result =
      solver.set("smoothness", 1).set("strong_convexity", 1e-6).set("tolerance", 1e-11).solve(quadratic.callback());
  EXPECT_TRUE(converged(result));
  EXPECT_GT(result.iterations(), 5000);
}

TEST(Momentum, EstimatedConstantsGiveTheAcceleratedRate) {
  const KnownQuadratic quadratic(spectrum_between(1, 1e4, 60), 4);
  for (const char* method : {"heavy-ball", "chebyshev", "nesterov"}) {
    for (const Function& function : {quadratic.built_in(), quadratic.callback()}) {
      const Result result = Solver(method).solve(function);
      EXPECT_TRUE(converged(result)) << method;
      // Gradient descent needs kappa / 2 = 5,000 iterations for each factor of e.
      EXPECT_LT(result.iterations(), 4000) << method;
    }
  }
}

TEST(Nesterov, MeetsBothBounds) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const KnownQuadratic flat(spectrum_between(1e-7, kL, 30), seed);
    const KnownQuadratic curved(spectrum_between(kMu, kL, 30), seed);
    const auto convex =
        iterates(Solver("nesterov").set("restart", "none").set("smoothness", kL), flat.callback(), flat.start, 200);
    const auto searched = iterates(Solver("nesterov").set("restart", "none"), flat.callback(), flat.start, 200);
    const auto strong =
        iterates(knowing_constants("nesterov").set("restart", "none"), curved.callback(), curved.start, 200);
    for (size_t k = 1; k <= 200; ++k) {
      const double bound = 2 * kL * std::pow(flat.radius() / static_cast<double>(k + 1), 2);
      EXPECT_LE(flat.excess(convex.at(k)), bound);
      // Backtracking by doubling can end at twice L.
      EXPECT_LE(flat.excess(searched.at(k)), 2 * bound);
      EXPECT_LE(curved.excess(strong.at(k)), (kMu + kL) / 2 * std::pow(curved.radius(), 2) *
                                                 std::exp(-static_cast<double>(k) / std::sqrt(kL / kMu)));
    }
  }
}

TEST(Nesterov, RestartsMakeUpForAnUnknownMu) {
  const KnownQuadratic quadratic(spectrum_between(1, 1000, 30), 1);
  const auto iterations = [&](const char* restart) {
    return Solver("nesterov")
        .set("smoothness", 1000)
        .set("restart", restart)
        .set("tolerance", 1e-9)
        .solve(quadratic.callback())
        .iterations();
  };
  EXPECT_LT(3 * iterations("gradient"), iterations("none"));
  EXPECT_LT(3 * iterations("function"), iterations("none"));
}

TEST(LowerBound, NoMethodBeatsItOnNesterovsFunction) {
  for (const int k : {3, 10, 25}) {
    const int n = 2 * k + 1;
    const Function worst = Function::worst_case_quadratic(n, kL);
    const double optimum = -kL / 8 * n / (n + 1);
    const double squared_radius = n * (2.0 * n + 1) / (6 * (n + 1));
    const Function opaque(n, [&](In x, Out gradient) { return worst(x, gradient); });
    // These stay in the span of their gradients. The last call only reads the value of the last point.
    for (const char* method : {"gradient-descent", "heavy-ball", "chebyshev", "nesterov", "nonlinear-cg", "lbfgs",
                               "bfgs", "sr1", "newton-cg"}) {
      Solver solver(method);
      if (std::string(method) == "heavy-ball" || std::string(method) == "chebyshev")
        solver.set("smoothness", kL).set("strong_convexity", kL / (n * n));
      const Result result = solver.set("max_evaluations", k + 1).solve(opaque);
      EXPECT_GE(result.objective() - optimum, 3 * kL * squared_radius / (32 * (k + 1) * (k + 1))) << method;
      // Each gradient reaches one more variable, so a call that went uncounted would show.
      EXPECT_EQ(max_norm(In(result.x()).subspan(k)), 0) << method;
    }
    EXPECT_NEAR(Solver("newton").solve(worst).objective(), optimum, 1e-12);
  }
}

TEST(ConjugateDirections, SolveAQuadraticInNSteps) {
  const KnownQuadratic quadratic(spectrum_between(kMu, kL, 15), 1);
  Doubles given = Random(2).vector(15 * 6);
  given.insert(given.end(), given.begin(), given.begin() + 15);
  for (const Function& function : {quadratic.built_in(), quadratic.callback()}) {
    for (const Doubles& directions : {Doubles(), given}) {
      Solver solver("conjugate-directions");
      const std::vector<Doubles> path = iterates(solver.set_array("directions", directions), function, Doubles(15), 15);
      EXPECT_TRUE(near(path.back(), quadratic.solution, 1e-8));
      EXPECT_NEAR(path[1][1] / path[1][0], directions.empty() ? 0 : given[1] / given[0], 1e-12);
    }
  }
  EXPECT_TRUE(refused([&] { Solver("conjugate-directions").set("directions", "1,2").solve(quadratic.built_in()); },
                      "no multiple"));
}

const std::vector<std::string> kFormulas{"fletcher-reeves",  "polak-ribiere", "polak-ribiere-plus",
                                         "hestenes-stiefel", "dai-yuan",      "hager-zhang"};

TEST(NonlinearCg, EqualsLinearCgWithExactSteps) {
  const KnownQuadratic quadratic(spectrum_between(kMu, kL, 30), 1);
  const auto linear = iterates(Solver("cg").set("preconditioner", "none"), quadratic.built_in(), quadratic.start, 10);
  for (const std::string& formula : kFormulas) {
    const auto path = iterates(Solver("nonlinear-cg").set("beta", formula).set("line_search", "exact"),
                               quadratic.callback(), quadratic.start, 10);
    for (size_t k = 0; k <= 10; ++k) EXPECT_TRUE(near(path.at(k), linear.at(k), 1e-9)) << formula << " " << k;
  }
}

TEST(NonlinearCg, AlwaysDescends) {
  const Function function(6, rosenbrock);
  for (const std::string& formula : kFormulas) {
    for (const char* search : {"strong-wolfe", "weak-wolfe", "armijo"}) {
      const auto path = iterates(Solver("nonlinear-cg").set("beta", formula).set("line_search", search), function,
                                 rosenbrock_start(6), 60);
      for (size_t k = 1; k < path.size(); ++k) EXPECT_LT(function(path[k]), function(path[k - 1])) << formula;
    }
    EXPECT_TRUE(converged(
        Solver("nonlinear-cg").set("beta", formula).set("powell_restart", 1).solve(function, rosenbrock_start(6))))
        << formula;
  }
}

TEST(NonlinearCg, ARestartEveryStepIsGradientDescent) {
  const Function function(4, rosenbrock);
  const auto restarted =
      iterates(Solver("nonlinear-cg").set("restart_period", 1).set("line_search", "exact"), function, Doubles(4), 4);
  EXPECT_TRUE(near(restarted.back(),
                   iterates(Solver("gradient-descent").set("step", "exact"), function, Doubles(4), 4).back(), 1e-8));
}

}  // namespace testing_support::first_order_test
