#include "engine/smooth/equality_measure.hpp"

#include <cmath>

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {

EqualityMeasure::EqualityMeasure(const Equalities& equalities)
    : equalities_(equalities),
      projection_({}, equalities.matrix),
      row_norms_(equalities.target.size()),
      residual_(row_norms_.size()),
      multipliers_(row_norms_.size()),
      work_(equalities.matrix->cols()) {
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

bool EqualityMeasure::is_feasible(ConstVector x) {
  residual(x);
  const double size = kernels::max_norm(x);
  for (size_t i = 0; i < residual_.size(); ++i) {
    if (!(std::abs(residual_[i]) <= 1e-11 * (row_norms_[i] * size + std::abs(equalities_.target[i])))) return false;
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

// For equations that contradict each other, the multipliers of the nearest solution grow along such a y, as the
// inverse of the regularization.
std::vector<double> EqualityMeasure::contradiction() {
  std::vector<double> y(equalities_.target.begin(), equalities_.target.end());
  work_.fill(0);
  project(work_, y);
  if (is_feasible(work_)) return {};
  const double nearest_size = kernels::norm(work_);
  kernels::scale(-1 / kernels::norm(y), y, y);
  equalities_.matrix->multiply_transposed(y, work_);
  // Any solution x has b'y = x'A'y, so it would be this many times longer than the nearest miss.
  constexpr double kMargin = 1e6;
  const double gap = kernels::dot(y, equalities_.target);
  const bool proven = gap > kMargin * std::max(1.0, nearest_size) * kernels::norm(work_) &&
                      gap > 1e-9 * kernels::norm(equalities_.target);
  return proven ? y : std::vector<double>();
}

}  // namespace thw
