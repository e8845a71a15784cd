#include "engine/nonlinear/kkt_residuals.hpp"

#include <cmath>

#include "kernels/vector.hpp"

namespace thw {
namespace {

// NaN counts as infinite.
void update_worst(double& worst, double amount) { worst = std::isnan(amount) ? kInfinity : std::max(worst, amount); }

}  // namespace

Array lagrangian_gradient_error(const Rows& rows, const NlpIterate& at, ConstVector y) {
  Array error = at.gradient_error.empty() ? Array(at.x.size()) : at.gradient_error;
  if (at.jacobian_error.empty()) return error;
  rows.for_each_entry([&](size_t i, size_t j, size_t k) { error[j] += std::abs(y[i]) * at.jacobian_error[k]; });
  return error;
}

KktResiduals kkt_residuals(const Rows& rows, const NlpIterate& at, ConstVector y) {
  KktResiduals found{.feasibility = at.violation};
  const Array gradient = rows.lagrangian_gradient(at, y);
  const Array error = lagrangian_gradient_error(rows, at, y);
  for (size_t j = 0; j < gradient.size(); ++j) {
    const double below = at.x[j] - rows.bounds_lower[j];
    const double above = rows.bounds_upper[j] - at.x[j];
    update_worst(found.feasibility, -std::min(below, above));
    update_worst(found.stationarity, std::min(error[j] + gradient[j], below));
    update_worst(found.stationarity, std::min(error[j] - gradient[j], above));
  }
  for (size_t i = 0; i < rows.count(); ++i) {
    if (y[i] == 0) continue;
    const double bound = rows.bound_for(i, y[i]);
    if (std::isfinite(bound)) {
      update_worst(found.complementarity, std::abs(y[i]) * (std::abs(at.rows[i] - bound) - rows.rounding_error(at, i)));
    } else {
      const double length = kernels::max_norm(rows.pattern.line(i).of(ConstVector(at.jacobian)));
      update_worst(found.signs, std::abs(y[i]) * std::max(1.0, length));
    }
  }
  return found;
}

}  // namespace thw
