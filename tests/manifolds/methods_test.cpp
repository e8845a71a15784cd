#include "manifolds/instances.hpp"

namespace testing_support::methods_test {

using namespace thalweg;

// A symmetric matrix with the eigenvalues 1 to `order`.
Doubles graded_matrix(size_t order, int seed) {
  Doubles spectrum(order);
  for (size_t i = 0; i < order; ++i) spectrum[i] = static_cast<double>(i + 1);
  Random random(seed);
  return matrix_with_spectrum(spectrum, random);
}

Problem on(const Manifold& manifold, const Function& f) { return std::move(Problem(f).set_manifold(manifold)); }

Function rayleigh(size_t order, bool with_products = false) {
  return weighted_trace(graded_matrix(order, 1), {1}, with_products);
}

class Riemannian : public testing::TestWithParam<std::string> {
 protected:
  Solver solver_{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Methods, Riemannian, testing::ValuesIn(methods_for(on(Manifold("sphere", 2), rayleigh(2)))),
                         method_label);

TEST_P(Riemannian, ReachesTheEigenvalues) {
  struct Case {
    const char* manifold;
    Doubles weights;
    double optimum;
  };
  for (const Case& known : {Case{"sphere", {1}, 1}, Case{"stiefel", {3, 2, 1}, 10}, Case{"stiefel-qr", {3, 2, 1}, 10},
                            Case{"grassmann", {1, 1, 1}, 6}, Case{"oblique", {1, 2}, 3}}) {
    for (int seed = 0; seed < 4; ++seed) {
      const Function f = weighted_trace(graded_matrix(20, seed), known.weights, seed % 2 == 0);
      const Result result =
          solver_.set("seed", seed).solve(on(Manifold(known.manifold, 20, std::ssize(known.weights)), f));
      EXPECT_TRUE(converged(result)) << known.manifold;
      EXPECT_NEAR(result.objective(), known.optimum, 1e-10) << known.manifold;
    }
  }
}

// With A = U S V' for rotations U and V, the rotation that maximizes <A, X> is U V', also if the least of S is
// negative.
TEST_P(Riemannian, FindsTheRotationOfAnSvd) {
  const Manifold rotations("rotations", 5, 5);
  for (const double least : {1.0, -1.0}) {
    const Doubles u = rotations.random_point(1);
    const Doubles vt = rotations.random_point(2);
    Doubles scaled = u;
    const Doubles singular_values{least, 2, 3, 4, 5};
    for (size_t k = 0; k < 25; ++k) scaled[k] *= singular_values[k / 5];
    const Doubles a = product(scaled, 5, vt);
    const Function f = Function::shift(Function::squared_l2_norm(25), a);
    const Result result = solver_.set("tolerance", 1e-10).solve(on(rotations, f));
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), product(u, 5, vt), 1e-8));
  }
}

// tr(S X) - log det X is least at the inverse of S, whatever the unit.
TEST_P(Riemannian, DefiniteMatricesOfAnyScale) {
  for (const double unit : {1e-8, 1.0, 1e4}) {
    const Function f(4, [&](In x, Out g) {
      const double determinant = x[0] * x[3] - x[1] * x[2];
      const Doubles s = times(1 / unit, Doubles{2, 1, 1, 1});
      if (!g.empty()) std::ranges::copy(plus(s, -1 / determinant, Doubles{x[3], -x[2], -x[1], x[0]}), g.begin());
      return dot(s, x) - std::log(determinant);
    });
    const Result result = solver_.solve(on(Manifold("positive-definite", 2, 2), f), {1, 0, 0, 1});
    EXPECT_TRUE(converged(result)) << unit;
    EXPECT_TRUE(near(times(1 / unit, result.x()), {1, -1, -1, 2}, 1e-5)) << unit;
  }
}

TEST_P(Riemannian, ValuesAloneSuffice) {
  const Function exact = weighted_trace(graded_matrix(6, 1), {2, 1}, false);
  const Manifold stiefel("stiefel", 6, 2);
  const Result result = solver_.solve(on(stiefel, Function(12, [&](In x) { return exact(x); })));
  EXPECT_TRUE(converged(result));
  EXPECT_NEAR(result.objective(), 4, 1e-10);
  EXPECT_LE(max_norm(stiefel.gradient(result.x(), gradient_at(exact, result.x()))), 1e-6);
}

TEST_P(Riemannian, ScalingTheObjectiveChangesNothing) {
  for (const double factor : {1e-12, 1e12}) {
    const Function f = weighted_trace(graded_matrix(12, 1), {factor}, true);
    const Result result = solver_.set("tolerance", 1e-6 * factor).solve(on(Manifold("sphere", 12), f));
    EXPECT_TRUE(converged(result)) << factor;
    EXPECT_NEAR(result.objective() / factor, 1, 1e-10);
  }
}

TEST_P(Riemannian, ToleranceZeroStallsSoonAtTheMinimum) {
  const Result result = solver_.set("tolerance", 0).solve(on(Manifold("sphere", 10), rayleigh(10)));
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_LE(result.measure(), 1e-13);
  EXPECT_LT(result.iterations(), 1000);
}

TEST_P(Riemannian, AStartOffTheManifoldIsProjectedOrRefused) {
  solver_.set("max_iterations", 0);
  EXPECT_TRUE(near(solver_.solve(on(Manifold("sphere", 2), rayleigh(2)), {3e200, 4e200}).x(), {0.6, 0.8}, 1e-15));
  const Function four = Function::squared_l2_norm(4);
  EXPECT_TRUE(near(solver_.solve(on(Manifold("stiefel", 2, 2), four), {2, 1, 1, 2}).x(), {1, 0, 0, 1}, 1e-15));
  EXPECT_TRUE(near(solver_.solve(on(Manifold("stiefel", 2, 2), four), {0, 1, 1e-12, 0}).x(), {0, 1, 1, 0}, 1e-15));
  const auto start = [&](const Manifold& manifold, const Doubles& x) {
    return [&, x] { solver_.solve(on(manifold, four), x); };
  };
  EXPECT_TRUE(refused(start(Manifold("sphere", 4), {0, 0, 0, 0}), "it is zero"));
  EXPECT_TRUE(refused(start(Manifold("oblique", 2, 2), {1, 0, 0, 0}), "column 1 is zero"));
  EXPECT_TRUE(refused(start(Manifold("grassmann", 2, 2), {0.1, 0.7, 0.3, 2.1}), "rank 1 for 2 columns"));
  EXPECT_TRUE(refused(start(Manifold("rotations", 2, 2), {0, 1, 1, 0}), "determinant is negative"));
  EXPECT_TRUE(refused(start(Manifold("positive-definite", 2, 2), {1, 2, 2, 1}), "not positive"));
  EXPECT_TRUE(refused(start(Manifold::fixed_rank(2, 2, 1), {1, 1, 0, 0}), "rank-deficient"));
  EXPECT_TRUE(refused(start(Manifold::from_callbacks(4, sphere_callbacks()), {0, 0, 0, 0}), "finds no point"));
  EXPECT_TRUE(refused(start(Manifold::product({Manifold("sphere", 2), Manifold("sphere", 2)}), {1, 0, 0, 0}),
                      "factor 1 of the start"));
}

TEST_P(Riemannian, AManifoldOfOnePointNeedsNoStep) {
  for (const char* name : {"sphere", "rotations", "grassmann"}) {
    const Result result = solver_.solve(on(Manifold(name, 1), Function::squared_l2_norm(1)));
    EXPECT_TRUE(converged(result));
    EXPECT_EQ(result.evaluations(), 1);
  }
}

TEST_P(Riemannian, TheCapOnCallsIsHardAndARunGoesOnFromIt) {
  const Function f = rayleigh(8);
  for (int cap = 1; cap <= 25; ++cap) {
    int calls = 0;
    const Function counted(8, [&](In x, Out g) { return ++calls, f(x, g); });
    thalweg::Run run = solver_.set("max_evaluations", cap).start(on(Manifold("sphere", 8), counted));
    run.finish();
    EXPECT_LE(calls, cap);
    EXPECT_EQ(run.result().objective(), f(run.result().x()));
    EXPECT_EQ(run.set("max_evaluations", 10000).finish(), Status::converged);
  }
}

TEST_P(Riemannian, FaultsOfTheObjectiveAreNamed) {
  const Manifold sphere("sphere", 5);
  const Function f = rayleigh(5);
  const Result uphill = solver_.solve(on(sphere, Function(5, [&](In x, Out g) { return -f(x, g); })));
  EXPECT_FALSE(uphill.converged());
  EXPECT_TRUE(mentions(uphill.message(), "value and gradient disagree"));
  EXPECT_TRUE(ends_as(solver_.solve(on(sphere, Function(5, [](In) { return kNan; }))), Status::oracle_failed));

  const Manifold grassmann("grassmann", 6, 2);
  const Function of_frames = weighted_trace(graded_matrix(6, 1), {2, 1}, false);
  const Result result = solver_.solve(on(grassmann, of_frames));
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_TRUE(mentions(result.message(), "stand for one point"));
  EXPECT_TRUE(mentions(grassmann.check_derivative(of_frames, "gradient", grassmann.random_point()).message(),
                       "stand for one point"));
}

TEST_P(Riemannian, FaultsOfAUsersManifoldAreNamed) {
  ManifoldCallbacks loose = sphere_callbacks();
  loose.retract = [](In x, In v, Out out) { std::ranges::copy(times(0.9, plus(x, 1, v)), out.begin()); };
  const Result drifted = solver_.solve(on(Manifold::from_callbacks(5, loose), rayleigh(5)));
  EXPECT_TRUE(ends_as(drifted, Status::stalled));
  EXPECT_TRUE(mentions(drifted.message(), "the retraction has left"));

  ManifoldCallbacks lazy = sphere_callbacks();
  lazy.retract = [](In, In, Out) {};
  EXPECT_TRUE(mentions(solver_.solve(on(Manifold::from_callbacks(5, lazy), rayleigh(5))).message(), "without writing"));

  for (int last = 1; last < 30; ++last) {
    int calls = 0;
    ManifoldCallbacks stopping = sphere_callbacks();
    stopping.project_tangent = [&, inner = stopping.project_tangent](In x, In v, Out out) {
      if (++calls == last) throw Stop();
      inner(x, v, out);
    };
    thalweg::Run run = solver_.start(on(Manifold::from_callbacks(9, stopping), rayleigh(9)));
    EXPECT_EQ(run.finish(), Status::stopped);
    EXPECT_EQ(run.finish(), Status::converged) << last;
  }
}

TEST(Manifolds, TenThousandStepsKeepTheNorm) {
  constexpr size_t kOrder = 200;
  const Function slow(kOrder, [](In x, Out g) {
    for (size_t i = 0; i < x.size(); ++i) g[i] = 2 * x[i] * std::pow(1.1, static_cast<double>(i));
    return dot(x, g) / 2;
  });
  const Result result = Solver("riemannian-gradient")
                            .set("momentum", 0)
                            .set("max_iterations", 10000)
                            .solve(on(Manifold("sphere", kOrder), slow));
  EXPECT_EQ(result.iterations(), 10000);
  EXPECT_NEAR(std::sqrt(dot(result.x(), result.x())), 1, 1e-14);

  const Manifold frames("stiefel", 6, 3);
  Doubles x = frames.random_point();
  for (int step = 0; step < 10000; ++step) x = frames.retract(x, times(0.01, frames.random_tangent(x, step)));
  EXPECT_LE(frames.violation(x), 1e-14);
}

TEST(Manifolds, TheTrustRegionIsSuperlinear) {
  for (const bool with_products : {true, false}) {
    for (const auto& [name, weights] : {std::pair{"stiefel", Doubles{3, 2, 1}}, {"grassmann", {1, 1, 1}}}) {
      const Result result =
          Solver("riemannian-trust-region")
              .set("history", 1)
              .set("tolerance", 1e-12)
              .solve(on(Manifold(name, 40, 3), weighted_trace(graded_matrix(40, 2), weights, with_products)));
      ASSERT_TRUE(converged(result));
      // The order is 1.5, until the last step aims no further than the tolerance.
      const Doubles measures = result.get_array("history.measure");
      for (size_t k = 1; k < measures.size(); ++k) {
        if (measures[k - 1] > 1e-3) continue;
        EXPECT_LE(measures[k], std::max(1e-12, 10 * std::pow(measures[k - 1], 1.5))) << name << k;
      }
    }
  }
}

TEST(Manifolds, MomentumAndEveryFormulaForBetaBeatSteepestDescent) {
  const Problem problem = on(Manifold("stiefel", 30, 2), weighted_trace(graded_matrix(30, 4), {2, 1}, false));
  const std::int64_t plain = Solver("riemannian-gradient").set("momentum", 0).solve(problem).iterations();
  EXPECT_LT(Solver("riemannian-gradient").solve(problem).iterations(), plain);
  for (const char* beta :
       {"polak-ribiere-plus", "hager-zhang", "polak-ribiere", "fletcher-reeves", "hestenes-stiefel", "dai-yuan"}) {
    const Result result = Solver("riemannian-cg").set("beta", beta).solve(problem);
    EXPECT_TRUE(converged(result)) << beta;
    EXPECT_LT(result.iterations(), plain) << beta;
  }
}

// An array of rows by rows would take 80 GB.
TEST(Manifolds, TallFramesNeedNoSquareArray) {
  constexpr std::int64_t kRows = 100'000;
  const Function f(2 * kRows, [](In x, Out g) {
    for (size_t k = 0; k < x.size(); ++k) g[k] = k % kRows < 2 ? 0 : 2 * x[k];
    return dot(x, g) / 2;
  });
  for (const char* name : {"stiefel", "stiefel-qr", "grassmann"})
    EXPECT_NEAR(Solver().solve(on(Manifold(name, kRows, 2), f)).objective(), 0, 1e-6) << name;
}

TEST(Manifolds, AutoChoosesAndMisfitsSayWhy) {
  const Manifold sphere("sphere", 3);
  EXPECT_EQ(Solver().solve(on(sphere, rayleigh(3))).method(), "riemannian-lbfgs");
  EXPECT_EQ(Solver().solve(on(sphere, rayleigh(3, true))).method(), "riemannian-trust-region");
  EXPECT_EQ(Solver().set("radius", 1).solve(on(sphere, rayleigh(3))).method(), "riemannian-trust-region");
  EXPECT_TRUE(refused([&] { Solver("lbfgs").solve(on(sphere, rayleigh(3))); }, "takes no manifold. Methods that fit"));
  EXPECT_TRUE(refused([&] { Solver("riemannian-cg").solve(rayleigh(3)); }, "needs a manifold"));
  EXPECT_TRUE(refused([&] { Solver().solve(on(sphere, rayleigh(3)).set_bounds({0, 0, 0}, {})); }, "takes no bounds"));
  EXPECT_TRUE(refused([&] { on(sphere, rayleigh(3)).check_kkt({1, 0, 0}); }, "manifold"));
  EXPECT_TRUE(refused([&] { on(sphere, rayleigh(4)); }, "the manifold has 3 variables"));
}

TEST(Manifolds, BadArgumentsAreRefused) {
  EXPECT_TRUE(refused([] { Manifold("stifel", 3, 2).dimension(); }, "stiefel"));
  EXPECT_TRUE(refused([] { Manifold("stiefel", 2, 3).dimension(); }, "cannot be orthonormal"));
  EXPECT_TRUE(refused([] { Manifold("rotations", 3, 2).dimension(); }, "are square"));
  EXPECT_TRUE(refused([] { Manifold("sphere", 0).dimension(); }, "at least one row"));
  EXPECT_TRUE(refused([] { Manifold::fixed_rank(3, 2, 3); }, "fixed rank 3"));
  EXPECT_TRUE(refused([] { Manifold::from_callbacks(3, {}); }, "project_tangent and retract"));
  EXPECT_TRUE(refused([] { Manifold("sphere", 2).retract({1, 1}, {0, 0}); }, "x is not on the sphere"));
  EXPECT_TRUE(refused([] { Manifold("sphere", 2).retract({1, 0}, {-1, 0}); }, "leads to no point"));
  EXPECT_TRUE(refused([] { Manifold("sphere", 2).project({1, kNan}); }, "y[1]"));
}

}  // namespace testing_support::methods_test
