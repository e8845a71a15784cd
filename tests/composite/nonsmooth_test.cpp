// subgradient, ellipsoid and cutting-plane: their guarantees, and that a lower bound is always one.
#include "problems.hpp"

namespace testing_support::nonsmooth_test {

using namespace thalweg;

// 1 + |A (x - solution)|_1 for a random A of 2n rows.
struct Sharp {
  Sharp(size_t n, std::uint64_t seed) {
    Random random(seed);
    solution = random.vector(n, -0.7, 0.7);
    for (size_t i = 0; i < 2 * n; ++i) {
      rows.push_back(random.vector(n));
      lipschitz += std::sqrt(dot(rows.back(), rows.back()));
    }
  }

  Function function() const {
    return {std::ssize(solution), [*this](In x, Out gradient) {
              std::ranges::fill(gradient, 0);
              double sum = 1;
              for (const Doubles& row : rows) {
                const double residual = dot(row, x) - dot(row, solution);
                sum += std::abs(residual);
                for (size_t j = 0; j < gradient.size(); ++j) gradient[j] += residual > 0 ? row[j] : -row[j];
              }
              return sum;
            }};
  }

  Problem in_cube() const { return std::move(Problem(function()).set_domain(Set::linf_ball(std::ssize(solution)))); }

  Doubles solution;
  std::vector<Doubles> rows;
  double lipschitz = 0;
};

// What a result claims must hold for this optimal value.
testing::AssertionResult brackets(const Result& result, double least) {
  const double lower = result.get_double("certificate.bound");
  const double rounding = 1e-10 * std::max(1.0, std::abs(least));
  if (lower <= least + rounding && result.objective() >= least - rounding) return testing::AssertionSuccess();
  return testing::AssertionFailure() << least << " is not between " << lower << " and " << result.objective();
}

class SeededCuts : public testing::TestWithParam<std::uint64_t> {};
INSTANTIATE_TEST_SUITE_P(Guarantees, SeededCuts, testing::Values(1, 2, 3));

TEST_P(SeededCuts, SubgradientStepsMeetTheirBound) {
  const Sharp sharp(5, GetParam());
  const Function f = sharp.function();
  const Doubles start(5, 1);
  const double r = distance(start, sharp.solution);
  for (const std::string rule : {"constant", "normalized", "diminishing"}) {
    Solver solver("subgradient");
    const auto path = iterates(solver.set("step", rule).set("step_size", 0.01), sharp.in_cube(), start, 500);
    ASSERT_EQ(path.size(), 501U);
    double sum = 0;
    double squares = 0;
    double best = kInf;
    double bound = kInf;
    for (size_t k = 0; k < 500; ++k) {
      const Doubles g = gradient_at(f, path[k]);
      const double step = 0.01 / std::sqrt(rule == "constant" ? 1 : rule == "normalized" ? dot(g, g) : k + 1.0);
      Doubles next = path[k];
      for (size_t j = 0; j < 5; ++j) next[j] = std::clamp(next[j] - step * g[j], -1.0, 1.0);
      ASSERT_TRUE(near(path[k + 1], next, 1e-14)) << rule << k;
      sum += step;
      squares += step * step;
      best = std::min(best, f(path[k]));
      bound = (r * r + sharp.lipschitz * sharp.lipschitz * squares) / (2 * sum);
      EXPECT_LE(best - 1, bound);
    }
    const Result result = solver.solve(sharp.in_cube(), start);
    EXPECT_TRUE(ends_as(result, Status::iteration_limit));
    EXPECT_LE(result.objective(), best);
    EXPECT_LE(f(result.get_array("average")) - 1, bound);
    EXPECT_TRUE(brackets(result, 1));
  }
}

TEST_P(SeededCuts, PolyakStepsMeetTheirBoundAndProveNothingByThemselves) {
  const Sharp sharp(5, GetParam());
  const Doubles start(5, 1);
  for (const int steps : {10, 100, 1000}) {
    const Result result =
        Solver("subgradient").set("optimal_value", 1).set("max_iterations", steps).solve(sharp.in_cube(), start);
    EXPECT_LE(result.objective() - 1, sharp.lipschitz * distance(start, sharp.solution) / std::sqrt(steps));
  }
  EXPECT_FALSE(Solver("subgradient").set("optimal_value", 2).solve(sharp.in_cube(), start).converged());
}

TEST_P(SeededCuts, SubgradientFindsItsOwnLevel) {
  const Sharp sharp(10, GetParam());
  const Result result = Solver("subgradient").set("max_iterations", 10'000).solve(sharp.function(), Doubles(10, 100));
  EXPECT_LE(result.objective() - 1, 1e-2);
  EXPECT_TRUE(brackets(result, 1));
}

TEST_P(SeededCuts, TheEllipsoidShrinksAndHoldsItsBound) {
  for (const size_t n : {1, 2, 6}) {
    const Sharp sharp(n, GetParam());
    std::int64_t steps[2] = {};
    for (const int deep : {0, 1}) {
      thalweg::Run run = Solver("ellipsoid").set("deep_cuts", deep).start(sharp.in_cube());
      double volume = 0;
      for (Status status = Status::running; status == Status::running;) {
        status = run.step();
        const Result now = run.result();
        if (now.iterations() > steps[deep]) {
          ASSERT_LE(now.get_double("log_volume") - volume, -1 / (2 * (n + 1.0)));
        }
        ASSERT_TRUE(brackets(now, 1));
        volume = now.get_double("log_volume");
        steps[deep] = now.iterations();
      }
      EXPECT_TRUE(converged(run.result()));
    }
    EXPECT_TRUE(n < 6 || steps[1] < steps[0]);
  }
}

TEST_P(SeededCuts, CuttingPlaneHoldsItsBoundAtEveryStep) {
  const Sharp sharp(8, GetParam());
  for (const double level : {0.0, 0.5}) {
    thalweg::Run run = Solver("cutting-plane").set("level", level).set("max_iterations", 300).start(sharp.in_cube());
    while (run.step() == Status::running) ASSERT_TRUE(brackets(run.result(), 1));
    EXPECT_TRUE(converged(run.result()));
    EXPECT_TRUE(brackets(run.result(), 1));
  }
}

TEST(CuttingPlane, LevelsBeatKelleyOnACurvedObjective) {
  const Planted planted = on_cube(spectrum_between(1, 10, 24), 1);
  const Problem problem = std::move(Problem(planted.built_in).set_domain(Set::linf_ball(24)));
  const Result level = Solver("cutting-plane").solve(problem);
  EXPECT_TRUE(converged(level));
  EXPECT_FALSE(
      Solver("cutting-plane").set("level", 0).set("max_iterations", level.iterations()).solve(problem).converged());
}

TEST(CuttingPlane, BoundsASmoothObjectiveWithoutAnyBounds) {
  const Planted planted(spectrum_between(1, 10, 40), Random(1).vector(40), Doubles(40), 1);
  const Result result = Solver("cutting-plane").solve(planted.callback());
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(brackets(result, 0));
}

TEST(CuttingPlane, TakesDomainsWithoutAnInterior) {
  // The least largest entry of n numbers with the sum 1 is 1/n; with one of them capped at 0.1, 0.9 / (n - 1).
  for (const Set& set : {Set::simplex(5), Set::hyperplane(Doubles(5, 1), 1)}) {
    Problem problem(Function::linf_norm(5));
    const Result plain = Solver("cutting-plane").solve(problem.set_domain(set), last_vertex(5));
    EXPECT_TRUE(converged(plain));
    EXPECT_TRUE(brackets(plain, 0.2));
    EXPECT_TRUE(refused([&] { Solver("ellipsoid").solve(problem); }, "interior"));
    const Result capped = Solver("cutting-plane").solve(problem.set_bounds({}, {0.1, 1, 1, 1, 1}), last_vertex(5));
    EXPECT_TRUE(converged(capped));
    EXPECT_TRUE(brackets(capped, 0.225));
  }
}

TEST(CuttingPlane, SolvesBasisPursuit) {
  // The first row of A is a subgradient of the norm at e_1, which proves that point the minimum on Ax = A e_1.
  const size_t rows = 8;
  const size_t cols = 24;
  Doubles entries = Random(1).vector(rows * cols, -0.9, 0.9);
  entries[0] = 1;
  Problem problem(Function::l1_norm(cols));
  problem.set_domain(
      Set::affine_subspace(Matrix::from_dense(rows, cols, entries), Doubles(entries.begin(), entries.begin() + rows)));
  const Result result = Solver("cutting-plane").solve(problem);
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(brackets(result, 1));
}

TEST(Subgradient, TakesTheProxOfARegularizerAndBoundsByItsConjugate) {
  // |x - 3| + x^2 / 2 is least at 1.
  Problem problem(Function::shift(Function::l1_norm(4), Doubles(4, 3)));
  const Result result = Solver("subgradient").solve(problem.set_regularizer(Function::elastic_net(4, 0, 1)));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(brackets(result, 10));
}

class ByCuts : public testing::TestWithParam<std::string> {
 protected:
  Solver solver_{GetParam()};
};
INSTANTIATE_TEST_SUITE_P(Methods, ByCuts, testing::Values("ellipsoid", "cutting-plane"), method_label);

TEST_P(ByCuts, ARadiusIsAGuessAndNoPromise) {
  const Sharp sharp(4, 1);
  for (const double radius : {0.0, 1e-3, 1e4}) {
    const Result result = solver_.set("search_radius", radius).solve(sharp.function(), Doubles(4, 50));
    EXPECT_TRUE(converged(result)) << radius;
    EXPECT_TRUE(brackets(result, 1));
  }
}

TEST_P(ByCuts, ASeparationOracleIsEnoughEvenFromOutside) {
  const auto separate = [](In x, Out normal) {
    for (size_t i = 0; i < 3; ++i) normal[i] = x[i] - 2;
    const double length = std::sqrt(dot(normal, normal));
    return length > 1 ? length * (length - 1) : -1;
  };
  Problem problem(Function::l1_norm(3));
  const Result result = solver_.solve(problem.set_domain(Set::from_callbacks(3, {.separate = separate})));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(brackets(result, 6 - std::sqrt(3.0)));
}

TEST_P(ByCuts, BoundsADomainAndARegularizerGoTogether) {
  // On the disc with x <= 0.6, -x - y + max(|x|, |y|) / 2 is least at (0.6, 0.8).
  Problem problem(Function::add_linear(Function::scale(Function::linf_norm(2), 0.25), {-1, -1}));
  problem.set_regularizer(Function::scale(Function::linf_norm(2), 0.25)).set_domain(Set::l2_ball(2));
  const Result result = solver_.solve(problem.set_bounds({}, {0.6, kInf}));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(brackets(result, -1));
  const Result empty = solver_.solve(problem.set_bounds({2, 2}, {}));
  EXPECT_TRUE(ends_as(empty, Status::stalled));
  EXPECT_TRUE(mentions(empty.message(), "may be empty"));
}

TEST_P(ByCuts, FixedVariablesAndTheEdgeOfTheDomainDoNoHarm) {
  Problem fixed(Function::l1_norm(3));
  const Result result = solver_.solve(fixed.set_bounds({2, -1, 1}, {2, 3, 4}), {9, 9, 9});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(brackets(result, 3));
  EXPECT_TRUE(converged(solver_.solve(fixed.set_bounds({2, 3, 4}, {2, 3, 4}))));
  const Result edge =
      solver_.solve(curve([](double x) { return x - std::log(x); }, [](double x) { return 1 - 1 / x; }), {50});
  EXPECT_TRUE(converged(edge));
  EXPECT_TRUE(brackets(edge, 1));
}

TEST_P(ByCuts, ToleranceZeroStalls) {
  const Result result = solver_.set("tolerance", 0).solve(Sharp(3, 2).in_cube());
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_LE(result.get_double("certificate.gap"), 1e-10);
}

class Nonsmooth : public ByCuts {};
INSTANTIATE_TEST_SUITE_P(Methods, Nonsmooth, testing::Values("subgradient", "ellipsoid", "cutting-plane"),
                         method_label);

TEST_P(Nonsmooth, AZeroSubgradientIsAProof) {
  const Result result = solver_.solve(half_square_from({1, 2}), {1, 2});
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.get_string("certificate.kind"), "lower_bound");
}

TEST_P(Nonsmooth, ASpentBudgetIsNoAnswerAndTheRunGoesOn) {
  const Sharp sharp(3, 1);
  thalweg::Run run = solver_.set("tolerance", 1e-2).start(sharp.in_cube());
  for (int cap = 1; cap < 8; ++cap) {
    ASSERT_EQ(run.set("max_evaluations", cap).finish(), Status::evaluation_limit);
    EXPECT_EQ(run.result().objective(), sharp.function()(run.result().x()));
    EXPECT_TRUE(brackets(run.result(), 1));
  }
  EXPECT_EQ(run.set("max_evaluations", kInf).finish(), Status::converged);
}

TEST_P(Nonsmooth, FaultsOfTheOracleAreNamed) {
  const Result nan = solver_.solve(curve([](double) { return kNan; }, [](double) { return 0; }), {1});
  EXPECT_TRUE(ends_as(nan, Status::oracle_failed));
  EXPECT_EQ(nan.evaluations(), 1);
  const Result wrong = solver_.solve(curve([](double x) { return x * x; }, [](double x) { return -2 * x; }), {1});
  EXPECT_TRUE(mentions(wrong.message(), "value and gradient disagree"));
  const Result curved = solver_.solve(Function(2, rosenbrock), rosenbrock_start());
  EXPECT_TRUE(!curved.converged() || curved.objective() <= 1e-6);
  int calls = 0;
  const Function f = Sharp(3, 1).function();
  const auto stopping = [&](In x, Out gradient) { return ++calls == 3 ? throw Stop() : f(x, gradient); };
  EXPECT_TRUE(ends_as(solver_.solve(Function(3, stopping)), Status::stopped));
  EXPECT_EQ(calls, 3);
  EXPECT_TRUE(refused([&] { solver_.solve(Function(3, [&](In x) { return f(x); })); }, "needs subgradients"));
}

TEST_P(Nonsmooth, AnUnboundedObjectiveDiverges) {
  const Result result = solver_.solve(curve([](double x) { return -x; }, [](double) { return -1; }), {0});
  EXPECT_TRUE(ends_as(result, Status::diverged));
}

}  // namespace testing_support::nonsmooth_test
