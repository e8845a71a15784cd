#include "methods/nonlinear/interior/barrier_problem.hpp"

#include "kernels/vector.hpp"

namespace thw::nonlinear_interior {
namespace {

// A function is scaled so that its largest derivative at the start is at most this. One that is tiny both in its
// derivatives and in its value is scaled up to the second size.
constexpr double kLargestDerivative = 100;
constexpr double kSmallestSize = 1e-2;
// A start may be near a pole, whose derivatives say little of the function, so no scale is below this.
constexpr double kLeastScale = 1e-8;

// This is rho, the price of a violation in the elastic form.
constexpr double kElasticPenalty = 1000;
// Each bound is moved outward by this share of itself, and by the second number if it is 0. An entry may then lie on
// its true bound, where rounding may put it, and still have a gap.
constexpr double kBoundRounding = 4 * kEpsilon;
constexpr double kLeastGap = 1e-100;
constexpr double kSideDamping = 1e-5;
// Multipliers count as large once their mean exceeds this.
constexpr double kLargeMultipliers = 100;

double scale_for(double derivative, double size) {
  if (derivative > kLargestDerivative) return std::max(kLargestDerivative / derivative, kLeastScale);
  return std::isnormal(size) && size < kSmallestSize ? kSmallestSize / size : 1;
}

double sum_of_magnitudes(ConstVector values) {
  double sum = 0;
  for (const double value : values) sum += std::abs(value);
  return sum;
}

}  // namespace

double pushed_inside(double value, double lower, double upper, double share) {
  const auto margin = [&](double bound) { return share * std::min(std::max(1.0, std::abs(bound)), upper - lower); };
  if (lower > -kInfinity) value = std::max(value, lower + margin(lower));
  return upper < kInfinity ? std::min(value, upper - margin(upper)) : value;
}

BarrierProblem::BarrierProblem(const Rows& rows, const NlpIterate& start)
    : rows_(rows), row_scales_(rows.count()), lower_(rows.bounds_lower), upper_(rows.bounds_upper) {
  double derivative = 0;
  for (size_t j = 0; j < variables(); ++j) {
    if (!is_fixed(j)) derivative = std::max(derivative, std::abs(start.gradient[j]));
  }
  objective_scale_ = scale_for(derivative, derivative > 0 ? std::max(derivative, std::abs(start.value)) : 1);
  rows.for_each_entry([&](size_t i, size_t j, size_t k) {
    if (!is_fixed(j)) row_scales_[i] = std::max(row_scales_[i], std::abs(start.jacobian[k]));
  });
  for (size_t i = 0; i < rows.count(); ++i) {
    const double distance = std::min(std::abs(start.rows[i] - rows.lower[i]), std::abs(start.rows[i] - rows.upper[i]));
    const bool is_free = distance == kInfinity;
    double& scale = row_scales_[i];
    scale = is_free ? 0 : scale_for(scale, scale > 0 ? std::max(scale, distance) : 1);
    lower_.push_back(is_free ? 0 : scale * rows.lower[i]);
    upper_.push_back(is_free ? 0 : scale * rows.upper[i]);
  }
  add_sides(0);
}

void BarrierProblem::add_sides(size_t first) {
  for (size_t k = first; k < size(); ++k) {
    if (is_fixed(k)) continue;
    const double damping = std::isinf(lower_[k]) || std::isinf(upper_[k]) ? kSideDamping : 0;
    for (const auto& [sign, bound] : {std::pair(1.0F, lower_[k]), std::pair(-1.0F, upper_[k])}) {
      if (std::isinf(bound)) continue;
      sides_.push_back(
          {static_cast<int32_t>(k), sign, bound - sign * (kBoundRounding * std::abs(bound) + kLeastGap), damping});
    }
  }
}

// The rows may leave an entry no value but its bound. Its gap then falls to 0 while mu does not, and its multiplier
// grows beyond any that the scaled objective could call for. The side is moved to where that multiplier is a hundredth
// as large.
bool BarrierProblem::widen_pinned_sides(const PrimalDual& point, double mu) {
  constexpr double kPinnedMultiplier = 1e11;
  constexpr double kWidenedMultiplier = kPinnedMultiplier / 100;
  bool has_widened = false;
  for (size_t k = 0; k < sides_.size(); ++k) {
    if (std::min(point.z[k], mu / point.gaps[k]) < kPinnedMultiplier) continue;
    sides_[k].bound -= sides_[k].sign * mu / kWidenedMultiplier;
    has_widened = true;
  }
  return has_widened;
}

BarrierProblem BarrierProblem::elastic_form(ConstVector reference) const {
  BarrierProblem elastic = *this;
  elastic.objective_scale_ = 1;
  elastic.reference_.assign(reference.begin(), reference.end());
  for (const double x : reference) elastic.proximity_weights_.push_back(1 / std::max(1.0, x * x));
  elastic.lower_.resize(size() + 2 * rows_.count(), 0);
  for (int block = 0; block < 2; ++block) {
    for (const double scale : row_scales_) elastic.upper_.push_back(scale > 0 ? kInfinity : 0);
  }
  elastic.add_sides(size());
  return elastic;
}

Array BarrierProblem::primal_at(const NlpIterate& at, double share) const {
  Array primal = at.x;
  for (size_t i = 0, k = variables(); i < rows_.count(); ++i, ++k)
    primal.push_back(pushed_inside(row_scales_[i] * at.rows[i], lower_[k], upper_[k], share));
  return primal;
}

// With r = D c - s they solve p - n = r and mu / p + mu / n = 2 rho. The formula for the smaller one does not cancel.
void BarrierProblem::balance_elastic_variables(PrimalDual& point, double mu) const {
  const size_t m = rows_.count();
  const double least = mu / (2 * kElasticPenalty);
  point.primal.resize(size());
  for (size_t i = 0, k = variables(); i < m; ++i, ++k) {
    if (is_fixed(k + m)) continue;
    const double r = row_scales_[i] * point.at->rows[i] - point.primal[k];
    const double smaller = least + least * least / (std::abs(r) / 2 + std::hypot(r / 2, least));
    point.primal[k + m] = smaller + std::max(r, 0.0);
    point.primal[k + 2 * m] = smaller + std::max(-r, 0.0);
  }
}

// The barrier of a slack falls all the way to the middle of its bounds (Byrd, Hribar and Nocedal, 1999).
void BarrierProblem::reset_slacks(PrimalDual& point) const {
  if (is_elastic()) return;
  for_each_row_variable([&](size_t k, size_t i, double /*coefficient*/) {
    double& slack = point.primal[k];
    const double middle = lower_[k] / 2 + upper_[k] / 2;
    slack = std::clamp(row_scales_[i] * point.at->rows[i], std::min(slack, middle), std::max(slack, middle));
  });
}

void BarrierProblem::complete(PrimalDual& point) const {
  const Array& primal = point.primal;
  point.residuals.resize(rows_.count());
  const size_t m = rows_.count();
  for (size_t i = 0, k = variables(); i < m; ++i, ++k) {
    point.residuals[i] = row_scales_[i] * point.at->rows[i] - primal[k];
    if (is_elastic()) point.residuals[i] += primal[k + 2 * m] - primal[k + m];
  }
  point.infeasibility = sum_of_magnitudes(point.residuals);
  point.objective = is_elastic() ? kElasticPenalty * kernels::sum(ConstVector(primal).last(2 * m))
                                 : objective_scale_ * point.at->value;
  point.proximity = 0;
  for (size_t j = 0; j < reference_.size(); ++j)
    point.proximity += proximity_weights_[j] * std::pow(primal[j] - reference_[j], 2) / 2;
  // The gaps are multiplied while their product stays in range, which saves most of the logarithms.
  constexpr double kProductRange = 1e100;
  point.gaps.resize(sides_.size());
  point.barrier = 0;
  double product = 1;
  for (size_t k = 0; k < sides_.size(); ++k) {
    const double gap = point.gaps[k] = sides_[k].sign * (primal[sides_[k].index] - sides_[k].bound);
    point.barrier += sides_[k].damping * gap;
    product *= gap;
    if (product > kProductRange || product < 1 / kProductRange) point.barrier -= std::log(std::exchange(product, 1));
  }
  point.barrier -= std::log(product);
}

void BarrierProblem::objective_gradient(const PrimalDual& point, double mu, Array& out) const {
  out.resize(size());
  const size_t n = variables();
  std::fill_n(out.begin() + n, rows_.count(), 0.0);
  if (!is_elastic()) return kernels::scale(objective_scale_, point.at->gradient, Vector(out).first(n));
  for (size_t j = 0; j < n; ++j) out[j] = std::sqrt(mu) * proximity_weights_[j] * (point.primal[j] - reference_[j]);
  kernels::fill(kElasticPenalty, Vector(out).last(2 * rows_.count()));
}

void BarrierProblem::add_curvature(double mu, Vector diagonal) const {
  for (size_t j = 0; j < reference_.size(); ++j) diagonal[j] += std::sqrt(mu) * proximity_weights_[j];
}

void BarrierProblem::subtract_row_gradients(const PrimalDual& point, Vector gradient) const {
  const Compressed& pattern = rows_.pattern;
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double weight = row_scales_[i] * point.y[i];
    for (int64_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      gradient[pattern.indices[k]] -= weight * point.at->jacobian[k];
  }
  for_each_row_variable([&](size_t k, size_t i, double coefficient) { gradient[k] -= coefficient * point.y[i]; });
  for (size_t k = 0; k < size(); ++k) {
    if (is_fixed(k)) gradient[k] = 0;
  }
}

OptimalityError BarrierProblem::optimality_error(const PrimalDual& point, Vector gradient) const {
  OptimalityError error{.primal = kernels::max_norm(point.residuals), .least_product = kInfinity};
  for (size_t k = 0; k < sides_.size(); ++k) {
    const double product = point.gaps[k] * point.z[k];
    gradient[sides_[k].index] -= sides_[k].sign * point.z[k];
    error.least_product = std::min(error.least_product, product);
    error.largest_product = std::max(error.largest_product, product);
    error.mean_product += product;
  }
  const auto scale_of = [](double sum, size_t count) {
    return sum > kLargeMultipliers * static_cast<double>(count) ? kLargeMultipliers * static_cast<double>(count) / sum
                                                                : 1;
  };
  const double z_sum = kernels::sum(point.z);
  error.dual =
      kernels::max_norm(gradient) * scale_of(z_sum + sum_of_magnitudes(point.y), sides_.size() + rows_.count());
  if (sides_.empty()) return error;
  error.mean_product /= static_cast<double>(sides_.size());
  error.product_scale = scale_of(z_sum, sides_.size());
  return error;
}

void BarrierProblem::unscale_multipliers(ConstVector y, Array& out) const {
  out.resize(y.size());
  for (size_t i = 0; i < y.size(); ++i) out[i] = y[i] * row_scales_[i] / objective_scale_;
}

Array BarrierProblem::scaled_multipliers(ConstVector y) const {
  Array out(y.size());
  for (size_t i = 0; i < y.size(); ++i) out[i] = row_scales_[i] > 0 ? y[i] * objective_scale_ / row_scales_[i] : 0;
  return out;
}

}  // namespace thw::nonlinear_interior
