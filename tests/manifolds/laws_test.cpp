// What holds on every manifold. A new one is tested by adding it to manifold_cases().
#include "manifolds/instances.hpp"

namespace testing_support::laws_test {

using namespace thalweg;

class Laws : public testing::TestWithParam<std::tuple<size_t, int>> {
 protected:
  double length(In at, In w) const { return std::sqrt(m.inner(at, w, w)); }
  Doubles along(double step) const { return m.retract(x, times(step, v)); }
  Doubles gradient(In at) const { return m.gradient(at, gradient_at(f, at)); }
  Doubles hessian(In w) const { return m.hessian(x, gradient_at(f, x), w, f.hessian_product(x, w)); }

  const ManifoldCase& instance = manifold_cases()[std::get<0>(GetParam())];
  const int seed = std::get<1>(GetParam());
  const Manifold m = instance.make();
  const Function f = instance.objective(m.dimension());
  const Doubles x = m.random_point(seed);
  const Doubles u = m.random_tangent(x, seed);
  const Doubles v = m.random_tangent(x, seed + 100);
  const Doubles zero = Doubles(x.size());
  const Doubles any = Random(seed).vector(x.size());
};

INSTANTIATE_TEST_SUITE_P(Manifolds, Laws,
                         testing::Combine(testing::Range<size_t>(0, manifold_cases().size()), testing::Range(0, 4)),
                         [](const auto& info) {
                           return manifold_cases()[std::get<0>(info.param)].name +
                                  std::to_string(std::get<1>(info.param));
                         });

TEST_P(Laws, RandomPointsAndTangentsBelong) {
  EXPECT_LE(m.violation(x), 1e-14);
  EXPECT_EQ(m.random_point(seed), x);
  EXPECT_NE(m.random_point(seed + 1), x);
  EXPECT_TRUE(near(m.project_tangent(x, v), v, 1e-13));
  EXPECT_NEAR(length(x, v), 1, 1e-13);
}

TEST_P(Laws, APointThatIsSlightlyOffIsProjectedBack) {
  EXPECT_TRUE(near(m.project(x), x, 1e-14));
  const Doubles off = plus(x, 1e-4, any);
  const Doubles back = m.project(off);
  EXPECT_LE(m.violation(back), 1e-14);
  EXPECT_LE(distance(back, off), distance(x, off) + 1e-14);
}

TEST_P(Laws, TheMetricIsSymmetricAndBilinear) {
  EXPECT_NEAR(m.inner(x, u, v), m.inner(x, v, u), 1e-14);
  EXPECT_NEAR(m.inner(x, plus(u, 3, v), v), m.inner(x, u, v) + 3, 1e-12);
}

TEST_P(Laws, TheTangentProjectionIsOrthogonalAndOfTheRightRank) {
  const Doubles tangent = m.project_tangent(x, any);
  EXPECT_TRUE(near(m.project_tangent(x, tangent), tangent, 1e-12));
  EXPECT_NEAR(m.inner(x, plus(any, -1, tangent), v), 0, 1e-12);
  double trace = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    Doubles unit = zero;
    unit[i] = 1;
    trace += m.project_tangent(x, unit)[i];
  }
  if (m.tangent_dimension() >= 0) {
    EXPECT_NEAR(trace, static_cast<double>(m.tangent_dimension()), 1e-11);
  }
}

TEST_P(Laws, TheRetractionStartsAtThePointWithTheVelocityGiven) {
  EXPECT_TRUE(near(m.retract(x, zero), x, 1e-14));
  EXPECT_TRUE(near(times(0.5e5, plus(along(1e-5), -1, along(-1e-5))), v, 1e-9));
  for (const double step : {1e-9, 1e-3, 0.3, 1.0, 8.0}) EXPECT_LE(m.violation(along(step)), 1e-14) << step;
}

TEST_P(Laws, TransportIsLinearLandsInTheNewSpaceAndIsTheIdentityAtZero) {
  const Doubles y = along(0.7);
  const Doubles carried = m.transport(x, y, u);
  EXPECT_TRUE(near(m.transport(x, y, plus(u, -2, v)), plus(carried, -2, m.transport(x, y, v)), 1e-12));
  EXPECT_TRUE(near(m.project_tangent(y, carried), carried, 1e-12));
  EXPECT_TRUE(near(m.transport(x, along(0), u), u, 1e-12));
  EXPECT_LE(length(y, carried), 1 + 1e-12);
}

TEST_P(Laws, TheGradientIsTangentAndGivesEverySlope) {
  const Doubles g = gradient(x);
  EXPECT_TRUE(near(m.project_tangent(x, g), g, 1e-11));
  EXPECT_NEAR(m.inner(x, g, v), dot(gradient_at(f, x), v), 1e-11);
}

TEST_P(Laws, TheHessianIsSymmetricAndIsTheCurvatureAlongAGeodesic) {
  const Doubles hv = hessian(v);
  EXPECT_TRUE(near(m.project_tangent(x, hv), hv, 1e-11));
  EXPECT_NEAR(m.inner(x, u, hv), m.inner(x, v, hessian(u)), 1e-8);
  // A geodesic makes the energy stationary. With its acceleration a, that gives <a, w> = (D_w <v, v> - 2 D_v <v, w>) /
  // 2 for fields that are constant in the entries, where the metric is defined beside the point.
  constexpr double kStep = 1e-4;
  double curvature = (f(along(kStep)) - 2 * f(x) + f(along(-kStep))) / (kStep * kStep);
  if (instance.name == "fixed_rank") {
    const Doubles g = gradient(x);
    const auto change = [&](In way, In a, In b) {
      return (m.inner(plus(x, kStep, way), a, b) - m.inner(plus(x, -kStep, way), a, b)) / (2 * kStep);
    };
    curvature += change(g, v, v) / 2 - change(v, v, g);
  } else if (!instance.second_order) {
    const Doubles acceleration = plus(plus(along(kStep), -2, x), 1, along(-kStep));
    curvature -= dot(gradient(x), acceleration) / (kStep * kStep);
  }
  EXPECT_NEAR(m.inner(x, v, hv), curvature, 1e-5 * (1 + std::abs(f(x))));
}

TEST_P(Laws, TheChecksPassRightDerivativesAndFailWrongOnes) {
  const auto on_manifold = [&](In at) { EXPECT_LE(m.violation(at), 1e-12); };
  for (const double factor : {1.0, 1.01}) {
    Function given(m.dimension(), [&](In at, Out g) {
      on_manifold(at);
      const double value = f(at, g);
      for (double& entry : g) entry *= factor;
      return value;
    });
    given.set_hessian_product([&](In at, In w, Out out) { std::ranges::copy(f.hessian_product(at, w), out.begin()); });
    for (const char* derivative : {"gradient", "hessian"}) {
      const Result check = m.check_derivative(given, derivative, x);
      EXPECT_EQ(check.get_int("passed"), factor == 1 ? 1 : 0) << check.message();
    }
  }
}

TEST_P(Laws, EveryMethodStaysOnTheManifoldAndFindsAStationaryPoint) {
  const Function watched(m.dimension(), [&](In at, Out g) {
    EXPECT_LE(m.violation(at), 1e-13);
    return f(at, g);
  });
  const std::vector<std::string> methods = methods_for(Problem(f).set_manifold(m));
  ASSERT_EQ(methods.size(), 4);
  for (const std::string& method : methods) {
    for (const Function* objective : {&f, &watched}) {
      const Result result = Solver(method).set("tolerance", 1e-9).solve(Problem(*objective).set_manifold(m), x);
      ASSERT_TRUE(converged(result)) << method;
      EXPECT_LE(max_norm(gradient(result.x())), 1.001e-9) << method;
      EXPECT_TRUE(near(result.get_array("riemannian_gradient"), gradient(result.x()), 1e-13));
      EXPECT_LE(result.get_double("certificate.primal_residual"), 1e-14);
      EXPECT_LT(result.objective(), f(x));
      EXPECT_LT(result.iterations(), method == "riemannian-gradient" ? 1500 : 400) << method;
    }
  }
}

}  // namespace testing_support::laws_test
