#include "engine/smooth/equality_measure.hpp"

#include <cmath>

#include "engine/linear/rays.hpp"
#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

// Solving for a step leaves this relative error, which spreads over all variables. It does not grow with a shift of x,
// so the size of x counts only up to the limit.
constexpr double kSolveError = 1e-11;
constexpr double kLargestSolveSize = 1e3;

}  // namespace

EqualityMeasure::EqualityMeasure(const Equalities& equalities)
    : equalities_(equalities), projection_({}, equalities.matrix), work_(equalities.matrix->cols()) {
  equalities.matrix->for_each_entry([&](size_t row, size_t, double value) { row_norms_[row] += std::abs(value); });
}

// The factorization waits for its first use, when the limits of the solve can interrupt it.
void EqualityMeasure::project(Vector u, Vector v) {
  if (!is_factored_ && !projection_.factor({}, 1))
    fail(ErrorCode::kNumerical, "the matrix of the equalities cannot be factored");
  is_factored_ = true;
  projection_.solve(u, v);
}

ConstVector EqualityMeasure::residual(ConstVector x) {
  equalities_.matrix->multiply(x, residual_);
  kernels::add_scaled(equalities_.target, -1, residual_, residual_);
  return residual_;
}

bool EqualityMeasure::is_feasible(ConstVector x, double relative_tolerance) {
  residual(x);
  for (size_t i = 0; i < terms_.size(); ++i) terms_[i] = std::abs(equalities_.target[i]);
  equalities_.matrix->for_each_entry(
      [&](size_t row, size_t col, double value) { terms_[row] += std::abs(value * x[col]); });
  const double size = std::min(kernels::max_norm(x), kLargestSolveSize);
  for (size_t i = 0; i < residual_.size(); ++i) {
    if (!(std::abs(residual_[i]) <= kSolveError * row_norms_[i] * size + relative_tolerance * terms_[i])) return false;
  }
  return true;
}

double EqualityMeasure::stationarity(ConstVector gradient) {
  if (std::isnan(kernels::max_norm(gradient))) return kNaN;
  work_.assign(gradient);
  multipliers_.fill(0);
  project(work_, multipliers_);
  equalities_.matrix->multiply_transposed(multipliers_, work_);
  kernels::add_scaled(gradient, -1, work_, work_);
  return kernels::max_norm(work_);
}

// If the equations are inconsistent, the multipliers of the regularized projection grow along a Farkas certificate, in
// proportion to the inverse of the regularization.
std::vector<double> EqualityMeasure::farkas_certificate() {
  std::vector<double> y(equalities_.target.begin(), equalities_.target.end());
  work_.fill(0);
  project(work_, y);
  if (is_feasible(work_)) return {};
  kernels::scale(-1 / kernels::norm(y), y, y);
  const size_t n = work_.size();
  const Program program{.cost = std::vector<double>(n),
                        .lower = std::vector(n, -kInfinity),
                        .upper = std::vector(n, kInfinity),
                        .row_lower = {equalities_.target.begin(), equalities_.target.end()},
                        .row_upper = {equalities_.target.begin(), equalities_.target.end()},
                        .matrix = as_sparse(equalities_.matrix)->by_rows()};
  RefinedRay proof = refine_ray(program, RayKind::kFarkas, y);
  if (!proof.check.holds()) return {};
  radius_ = proof.check.radius;
  return std::move(proof.entries);
}

}  // namespace thw
