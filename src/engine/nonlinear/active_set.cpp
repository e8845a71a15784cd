// The multipliers come from the nonnegative least-squares method of Lawson and Hanson, "Solving Least Squares Problems"
// (1974), chapter 23. This variant adds and drops many columns at once for as long as that lowers the residual.
#include "engine/nonlinear/active_set.hpp"

#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/factorization/sparse_qr.hpp"

namespace thw {
namespace {

// A column whose product with the residual is below this fraction of the gradient's norm cannot lower the residual.
constexpr double kDualRounding = 1e-14;

double state_of(double value, double lower, double upper, double tolerance) {
  const bool low = std::isfinite(lower) && value - lower <= tolerance * std::max(1.0, std::abs(lower));
  const bool high = std::isfinite(upper) && upper - value <= tolerance * std::max(1.0, std::abs(upper));
  if (lower == upper || (low && high)) return 2;
  return low ? -1 : high ? 1 : 0;
}

}  // namespace

ActiveSet::ActiveSet(const Rows& rows, const NlpIterate& at, double tolerance) {
  for (size_t i = 0; i < rows.count(); ++i) {
    row_states_.push_back(state_of(at.rows[i], rows.lower[i], rows.upper[i], tolerance));
    const Range line = rows.pattern.line(i);
    add(i, row_states_[i], line.of(std::span(rows.pattern.indices)), line.of(ConstVector(at.jacobian)));
  }
  for (size_t j = 0; j < rows.variables(); ++j) {
    bound_states_.push_back(state_of(at.x[j], rows.bounds_lower[j], rows.bounds_upper[j], tolerance));
    const auto index = static_cast<int32_t>(j);
    const double one = 1;
    add(rows.count() + j, bound_states_[j], {&index, 1}, {&one, 1});
  }
}

void ActiveSet::add(size_t index, double state, std::span<const int32_t> indices, ConstVector values) {
  if (state == 0) return;
  const double length = kernels::norm(values);
  const double factor = std::isnormal(length) ? (state == 1 ? -1 : 1) / length : 0;
  members_.push_back({index, factor, state == 2});
  for (size_t k = 0; k < values.size(); ++k) {
    if (factor * values[k] == 0) continue;
    columns_.add(indices[k], factor * values[k]);
  }
  columns_.end_line();
  THW_INVARIANT(columns_.lines() == members_.size());
}

size_t ActiveSet::rank() const {
  return columns_.values.empty() ? 0 : SparseQr(columns_, bound_states_.size()).factor(columns_.values);
}

Array ActiveSet::residual_of(ConstVector gradient, const Array& weights) const {
  Array residual(gradient.size());
  kernels::add_lines(columns_.view(columns_.values.data()), weights.data(), residual.data());
  return added(gradient, -1, residual);
}

// Solves the least-squares problem over the columns that are used.
Array ActiveSet::fit(ConstVector gradient, const std::vector<char>& used) const {
  Compressed chosen;
  for (size_t c = 0; c < count(); ++c) {
    for (int64_t k = columns_.starts[c]; used[c] != 0 && k < columns_.starts[c + 1]; ++k) {
      chosen.add(columns_.indices[k], columns_.values[k]);
    }
    chosen.end_line();
  }
  Array weights(count());
  if (chosen.values.empty()) return weights;
  SparseQr qr(chosen, gradient.size());
  qr.factor(chosen.values);
  qr.least_squares(gradient, weights);
  return weights;
}

// Moves from weights with the right signs toward the least-squares solution, and drops the columns whose weights reach
// 0, until that solution has the right signs too.
Array ActiveSet::fit_with_signs(ConstVector gradient, Array weights, std::vector<char> used) const {
  for (;;) {
    const Array target = fit(gradient, used);
    const auto step_to_zero = [&](size_t c) {
      return members_[c].free || target[c] >= 0 ? kInfinity : weights[c] / (weights[c] - target[c]);
    };
    double step = kInfinity;
    Array clipped = target;
    for (size_t c = 0; c < count(); ++c) {
      step = std::min(step, step_to_zero(c));
      if (step_to_zero(c) < kInfinity) clipped[c] = 0;
    }
    if (step == kInfinity) return clipped;
    const bool drops_all =
        kernels::norm(residual_of(gradient, clipped)) < kernels::norm(residual_of(gradient, weights));
    for (size_t c = 0; c < count(); ++c) {
      if (step_to_zero(c) <= (drops_all ? 1 : step)) used[c] = 0;
      weights[c] = used[c] == 0 ? 0 : drops_all ? target[c] : std::lerp(weights[c], target[c], step);
    }
  }
}

Array ActiveSet::estimate_multipliers(ConstVector gradient) const {
  Array multipliers(row_states_.size());
  if (columns_.values.empty()) return multipliers;
  Array weights = fit_with_signs(gradient, Array(count()), std::vector<char>(count(), 1));
  const double rounding = kDualRounding * kernels::norm(gradient);
  Array duals(count());
  for (bool adds_many = true;;) {
    const Array residual = residual_of(gradient, weights);
    kernels::dot_lines(columns_.view(columns_.values.data()), residual.data(), duals.data());
    const double largest = *std::ranges::max_element(duals);
    if (!(largest > rounding)) break;
    std::vector<char> used(count());
    for (size_t c = 0; c < count(); ++c) {
      used[c] = members_[c].free || weights[c] > 0 || (adds_many ? duals[c] > rounding : duals[c] == largest) ? 1 : 0;
    }
    Array next = fit_with_signs(gradient, weights, std::move(used));
    const bool lower = kernels::norm(residual_of(gradient, next)) < kernels::norm(residual);
    if (!lower && !adds_many) break;
    if (lower) weights = std::move(next);
    adds_many = lower;
  }
  for (size_t c = 0; c < count(); ++c) {
    if (members_[c].index < multipliers.size()) multipliers[members_[c].index] = members_[c].factor * weights[c];
  }
  return multipliers;
}

}  // namespace thw
