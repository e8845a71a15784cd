// Each call of conic.h, solved, against an optimum from theory.
#include <numbers>

#include "support/conic_models.hpp"

namespace testing_support::conic_building_test {

using namespace thalweg;
using std::numbers::e;
using std::numbers::sqrt2;

testing::AssertionResult has_optimum(const Program& model, double optimum) {
  const Result result = Solver().solve(model);
  if (auto status = converged(result); !status) return status;
  return near({result.objective()}, {optimum}, 1e-6 * (1 + std::abs(optimum)));
}

// The least u0 for which (u0, 2, -3) lies in the cone.
TEST(ConicBuilding, EveryCone) {
  const std::tuple<ConeKind, double, double> cones[] = {{ConeKind::second_order, 0, std::sqrt(13.0)},
                                                        {ConeKind::rotated, 0, 9.0 / 4},
                                                        {ConeKind::exponential, 0, 2 * std::exp(-1.5)},
                                                        {ConeKind::dual_exponential, 0, 3 * std::exp(-2.0 / 3) / e},
                                                        {ConeKind::power, 0.25, 81.0 / 8},
                                                        {ConeKind::dual_power, 0.25, 0.25 * 81 / std::pow(2 / 0.75, 3)},
                                                        {ConeKind::l1_norm, 0, 5},
                                                        {ConeKind::linf_norm, 0, 3}};
  for (const auto& [kind, exponent, optimum] : cones) {
    Program model = free_model({1});
    model.add_cone(kind, by_rows(3, 1, {1, 0, 0}), {}, {0, 2, -3}, exponent);
    EXPECT_TRUE(has_optimum(model, optimum)) << static_cast<int>(kind);
  }
}

// Over |x - centre| <= r the least c'x is c'centre - r |c|, in the dual norm.
TEST(ConicBuilding, NormBounds) {
  for (const auto& [norm, dual] : {std::pair(1.0, 4.0), std::pair(2.0, 5.0), std::pair(kInf, 7.0)}) {
    Program model = free_model({3, -4});
    model.add_norm_bound(norm, identity(2), {}, {-1, -2}, 2);
    EXPECT_TRUE(has_optimum(model, -5 - 2 * dual)) << norm;
    EXPECT_TRUE(has_optimum(model.set_cone_offset(0, 0, 1), -5 - dual)) << norm;
    model.set_cone_coefficient(0, 0, model.add_variable(0, 0, 1), 3);
    EXPECT_TRUE(has_optimum(model, -5 - 4 * dual)) << norm;
  }
}

// Over x'Qx / 2 <= b the least c'x is -sqrt(2 b c'Q^-1 c), here -2 sqrt(3b).
TEST(ConicBuilding, AQuadraticConstraintAndItsSensitivityInBothSenses) {
  for (const double sense : {1.0, -1.0}) {
    Program model = free_model({3 * sense, 3 * sense});
    model.set_maximize(sense < 0).add_quadratic_constraint(by_rows(2, 2, {2, 1, 1, 2}), {}, {}, {}, 3);
    const Result result = Solver().solve(model);
    ASSERT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), {-1, -1}, 1e-4));
    EXPECT_NEAR(-result.get_array("cone_multipliers")[0], -sense, 1e-4);
    EXPECT_FALSE(result.has("matrix_multipliers"));
  }
}

// (x + y)^2 / 2 <= t, and the least t - x - y is -1/2.
TEST(ConicBuilding, ASingularQuadraticConstraint) {
  Program model = free_model({1, -1, -1});
  model.add_quadratic_constraint(by_rows(2, 2, {1, 1, 1, 1}), {1, 2}, {0}, {-1}, 0);
  EXPECT_TRUE(has_optimum(model, -0.5));
}

TEST(ConicBuilding, AQuadraticObjectiveFromEachDeclaredStorage) {
  const std::pair<Part, Doubles> forms[] = {
      {Part::upper, {2, 1, 0, 2}}, {Part::lower, {2, 0, 1, 2}}, {Part::full, {2, 1, 1, 2}}};
  for (const auto& [part, q] : forms) {
    Program model = free_model({-3, -3});
    EXPECT_TRUE(near(Solver().solve(model.set_quadratic(Matrix::from_dense(2, 2, q, Layout::row_major, part))).x(),
                     {1, 1}, 1e-6));
  }
}

TEST(ConicBuilding, AMatrixInequalityFromPlainEntries) {
  Program model = free_model({1});
  model.add_matrix_inequality(
      3, Part::upper, {{0, 0, 0, 1}, {0, 1, 1, 1}, {0, 2, 2, 1}, {constant_term, 0, 1, 1}, {constant_term, 1, 2, 2}});
  EXPECT_TRUE(has_optimum(model, std::sqrt(5.0)));
  EXPECT_TRUE(has_optimum(model.set_matrix_inequality_entry(0, {constant_term, 2, 1, 1}), sqrt2));
}

TEST(ConicBuilding, AWeaklyInfeasibleInequalityNeverConverges) {
  for (const double cost : {0.0, 1.0}) {
    Program model = free_model({cost});
    model.add_matrix_inequality(2, Part::upper, {{0, 0, 0, 1}, {constant_term, 0, 1, 1}});
    const Result result = Solver().solve(model);
    EXPECT_FALSE(result.converged()) << result.message();
  }
}

// The eigenvalues of [1 + x, 2; 2, 3 - x] are 2 +- sqrt((x - 1)^2 + 4).
TEST(ConicBuilding, TheLargestEigenvalue) {
  Program model = free_model({0, 1});
  model.add_eigenvalue_bound(2, Part::lower, {{-1, 0, 0, 1}, {-1, 1, 0, 2}, {-1, 1, 1, 3}, {0, 0, 0, 1}, {0, 1, 1, -1}},
                             {{1}, {1}});
  EXPECT_TRUE(has_optimum(model, 4));
}

// [3, 4, 0; 0, 12, x] has at least the norm of its first two columns, and that at x = 0.
TEST(ConicBuilding, TheSpectralNorm) {
  Program model = free_model({0, 1});
  model.add_spectral_norm_bound(2, 3, {{-1, 0, 0, 3}, {-1, 0, 1, 4}, {-1, 1, 1, 12}, {0, 1, 2, 1}}, {{1}, {1}});
  EXPECT_TRUE(has_optimum(model, std::sqrt((169 + std::sqrt(169.0 * 169 - 4 * 36 * 36)) / 2)));
}

TEST(ConicBuilding, EachKindOfConstraintHasItsOwnMultipliers) {
  const Result result = Solver().solve(mixed_model());
  Doubles all;
  for (const char* name : {"multipliers", "cone_multipliers", "matrix_multipliers"}) {
    for (const double value : result.get_array(name)) all.push_back(value);
  }
  EXPECT_TRUE(near(all, mixed_multipliers(), 1e-4));
  EXPECT_TRUE(near(result.get_array("reduced_costs"), {0, 0, 0}, 1e-6));
}

}  // namespace testing_support::conic_building_test
