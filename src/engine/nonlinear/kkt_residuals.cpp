#include "engine/nonlinear/kkt_residuals.hpp"

#include <cmath>

#include "kernels/compensated.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// NaN counts as infinite.
void update_worst(double& worst, double amount) { worst = std::isnan(amount) ? kInfinity : std::max(worst, amount); }

double stationarity_of(const Rows& rows, const NlpIterate& at, ConstVector gradient, ConstVector error) {
  if (error.empty()) {
    const double norm = kernels::projected_gradient_norm(rows.box(), at.x, gradient);
    if (!std::isnan(norm)) return norm;
  }
  double worst = 0;
  for (size_t j = 0; j < gradient.size(); ++j) {
    const double doubt = error.empty() ? 0 : error[j];
    update_worst(worst, std::min(doubt + gradient[j], at.x[j] - rows.bounds_lower[j]));
    update_worst(worst, std::min(doubt - gradient[j], rows.bounds_upper[j] - at.x[j]));
  }
  return worst;
}

// Dependent rows can have huge multipliers that cancel, and a plain sum then loses the objective's gradient altogether.
// That gradient is itself known only to a rounding error, so an entry that is wrong by no more than that stays.
void compensate(const Rows& rows, const NlpIterate& at, ConstVector y, Vector gradient) {
  std::vector<kernels::CompensatedSum> sums(at.gradient.begin(), at.gradient.end());
  rows.for_each_entry([&](size_t i, size_t j, size_t k) { sums[j].add_product(at.jacobian[k], -y[i]); });
  for (size_t j = 0; j < gradient.size(); ++j) {
    if (!(std::abs(sums[j].rounded() - gradient[j]) <= 2 * kEpsilon * std::abs(at.gradient[j])))
      gradient[j] = sums[j].rounded();
  }
}

}  // namespace

Array lagrangian_gradient_error(const Rows& rows, const NlpIterate& at, ConstVector y) {
  Array error = at.gradient_error.empty() ? Array(at.x.size()) : at.gradient_error;
  if (at.jacobian_error.empty()) return error;
  rows.for_each_entry([&](size_t i, size_t j, size_t k) { error[j] += std::abs(y[i]) * at.jacobian_error[k]; });
  return error;
}

KktResiduals kkt_residuals(const Rows& rows, const NlpIterate& at, ConstVector y) {
  KktResiduals found{.feasibility = at.violation};
  Array gradient = rows.lagrangian_gradient(at, y);
  const bool is_exact = at.gradient_error.empty() && at.jacobian_error.empty();
  const Array error = is_exact ? Array() : lagrangian_gradient_error(rows, at, y);
  found.stationarity = stationarity_of(rows, at, gradient, error);
  // The plain sums stand unless their rounding could be a thousandth of the result.
  if (found.stationarity < 1e3 * kEpsilon * kernels::max_norm(y) * kernels::max_norm(at.jacobian)) {
    compensate(rows, at, y, gradient);
    found.stationarity = stationarity_of(rows, at, gradient, error);
  }
  for (size_t j = 0; j < gradient.size(); ++j)
    update_worst(found.feasibility, std::max(rows.bounds_lower[j] - at.x[j], at.x[j] - rows.bounds_upper[j]));
  for (size_t i = 0; i < rows.count(); ++i) {
    if (y[i] == 0) continue;
    const double bound = rows.bound_for(i, y[i]);
    if (std::isfinite(bound)) {
      const double product = std::abs(y[i] * (at.rows[i] - bound));
      if (!(product <= found.complementarity))
        update_worst(found.complementarity, product - std::abs(y[i]) * rows.rounding_error(at, i));
    } else {
      const double length = kernels::max_norm(rows.pattern.line(i).of(ConstVector(at.jacobian)));
      update_worst(found.signs, std::abs(y[i]) * std::max(1.0, length));
    }
  }
  return found;
}

}  // namespace thw
