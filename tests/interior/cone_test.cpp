// The barriers of the nonsymmetric cones, and the measures of the conic proofs.
#include "methods/interior/cones/barrier.hpp"
#include "support/conic_models.hpp"
#include "support/support.hpp"

namespace testing_support::cone_test {

namespace cones = thw::interior;
using cones::add_scaled;
using cones::Triple;

TEST(ConeBarrier, ItsDerivativesAgreeWithDifferencesAndItsConjugateInvertsTheGradient) {
  constexpr double kStep = 1e-6;
  Random random(3);
  const auto draw = [&] { return Triple{random.uniform(), random.uniform(), random.uniform()}; };
  for (const double a : {0.0, 0.03, 0.5, 0.8}) {
    const Triple centre = cones::cone_centre(a);
    EXPECT_TRUE(near(cones::Barrier(a, centre).negative_gradient(), centre, 1e-12));
    for (int trial = 0; trial < 50; ++trial) {
      const Triple z = add_scaled(centre, 0.3, draw());
      const Triple u = draw();
      const Triple v = draw();
      const cones::Barrier here(a, z);
      const cones::Barrier ahead(a, add_scaled(z, kStep, u));
      const cones::Barrier behind(a, add_scaled(z, -kStep, u));
      const auto slope = [](const Triple& high, const Triple& low) {
        return add_scaled({}, 0.5 / kStep, add_scaled(high, -1, low));
      };
      EXPECT_NEAR(cones::dot(here.negative_gradient(), z), 3, 1e-12);
      EXPECT_TRUE(near(here.hessian_times(u), slope(behind.negative_gradient(), ahead.negative_gradient()), 1e-6));
      EXPECT_TRUE(near(here.third_derivative(u, v), slope(ahead.hessian_times(v), behind.hessian_times(v)), 1e-6));
      EXPECT_TRUE(near(here.solve_hessian(here.hessian_times(u)), u, 1e-11));
      EXPECT_TRUE(cones::is_inside_dual_cone(a, here.negative_gradient()));
      EXPECT_TRUE(near(cones::conjugate_point(a, here.negative_gradient()), z, 1e-10));
    }
  }
}

double primal_residual(const thalweg::Program& program, const Doubles& x) {
  return program.check({.x = x}).get_double("primal_residual");
}

TEST(ConicProofs, EachConeEndsAtItsBoundary) {
  using enum thalweg::ConeKind;
  const std::vector<std::pair<thalweg::ConeKind, Doubles>> boundaries{
      {second_order, {5, 3, -4}},     {rotated, {2, 4, -4}},
      {exponential, {2 * M_E, 2, 2}}, {dual_exponential, {2, -2, -2}},
      {power, {16, 1, -2}},           {dual_power, {4, 0.75, 2}},
      {l1_norm, {7, 3, -4}},          {thalweg::ConeKind::linf_norm, {4, 3, -4}}};
  for (auto [kind, u] : boundaries) {
    thalweg::Program program = free_model({0, 0, 0});
    program.add_cone(kind, identity(3), {}, {}, kind == power || kind == dual_power ? 0.25 : 0);
    EXPECT_LT(primal_residual(program, u), 1e-15);
    u[0] *= 1 - 1e-4;
    EXPECT_GT(primal_residual(program, u), 1e-6);
    EXPECT_LT(primal_residual(program, u), 1e-4 * u[0]);
  }
}

TEST(ConicProofs, ALargeEntryExcusesNoErrorInASmallOne) {
  thalweg::Program cone = free_model({0, 0, 0});
  cone.add_cone(thalweg::ConeKind::rotated, identity(3));
  EXPECT_GT(primal_residual(cone, {1e12, -0.01, 0}), 5e-3);
  thalweg::Program matrix = free_model({0, 0});
  matrix.add_matrix_inequality(2, thalweg::Part::upper, {{0, 0, 0, 1}, {1, 1, 1, 1}});
  EXPECT_GT(primal_residual(matrix, {1e12, -0.01}), 5e-3);
}

TEST(ConicProofs, TheKktCheckTakesTheMultipliersOfCones) {
  const Doubles x{-1, -1, 1};
  Doubles multipliers = mixed_multipliers();
  EXPECT_EQ(mixed_model().check_kkt(x, multipliers).get_int("passed"), 1);
  // Still stationary, but outside the dual cone.
  multipliers[1] = 1;
  EXPECT_EQ(mixed_model().check_kkt(x, multipliers).get_int("passed"), 0);
}

}  // namespace testing_support::cone_test
