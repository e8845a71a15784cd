#include "methods/nonlinear/barrier_step.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// A term levels off when its slack is this many times its scale. Phase one has no objective to hold the slacks back, so
// its terms level off sooner.
constexpr double kPhaseOneCutoff = 10;
constexpr double kPhaseTwoCutoff = 1e3;

// This curvature keeps the step in t finite when no row resists it.
constexpr double kInfeasibilityCurvature = 1e-3;

// Phase one starts each row at least this fraction of its scale inside its bounds, where they leave room.
constexpr double kPhaseOnePush = 0.1;

}  // namespace

BarrierStep::BarrierStep(const Rows& rows, const LagrangianHessian& hessian)
    : rows_(rows), hessian_(hessian), terms_(rows), system_(rows, hessian), offsets_(rows.count()) {}

Array BarrierStep::values_at(const NlpIterate& at, double infeasibility) const {
  Array values = at.x;
  for (size_t i = 0; i < rows_.count(); ++i) values.push_back(at.rows[i] - infeasibility * offsets_[i]);
  return values;
}

Array BarrierStep::begin(const NlpIterate& start, const Scales& scales, double mu) {
  infeasibility_ = std::isnan(start.value) ? 1 : 0;
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double push = std::min(std::max(kPhaseOnePush * scales.rows[i], std::abs(rows_.excess(start, i))),
                                 (rows_.upper[i] - rows_.lower[i]) / 2);
    const double inside = std::min(std::max(start.rows[i], rows_.lower[i] + push), rows_.upper[i] - push);
    offsets_[i] = infeasibility_ * (start.rows[i] - inside);
  }
  const Array values = values_at(start, infeasibility_);
  terms_.begin(values, scales, mu, infeasibility_ > 0 ? kPhaseOneCutoff : kPhaseTwoCutoff);
  const Array primal_multipliers = terms_.primal_multipliers(values, mu);
  return {primal_multipliers.begin() + std::ssize(start.x), primal_multipliers.end()};
}

// The variable t adds the column -a to J, and the equation 1 + a'y = 0. A second solve eliminates it, and gives its
// step.
double BarrierStep::solve_for_infeasibility(Array& v) {
  Array unit_direction(direction_.size());
  Array unit_v = offsets_;
  system_.solve(unit_direction, unit_v);
  const double slope = 1 + kernels::dot(offsets_, multipliers_) - kernels::dot(offsets_, v);
  const double change = -slope / (kInfeasibilityCurvature * mu_ - kernels::dot(offsets_, unit_v));
  kernels::add_scaled(direction_, change, unit_direction, direction_);
  kernels::add_scaled(v, change, unit_v, v);
  return change;
}

// The unknowns are d and minus the change of the multipliers, so that the regularization leaves no lasting error.
bool BarrierStep::compute_step(const NlpIterate& at, ConstVector y, double mu) {
  const size_t n = at.x.size();
  mu_ = mu;
  values_ = values_at(at, infeasibility_);
  const Array primal_multipliers = terms_.primal_multipliers(values_, mu);
  Array weights = terms_.weights(values_);
  Array v(rows_.count());
  multipliers_.assign(primal_multipliers.begin() + std::ssize(at.x), primal_multipliers.end());
  for (size_t i = 0; i < rows_.equalities; ++i) {
    weights[n + i] = kInfinity;
    multipliers_[i] = y[i];
    v[i] = rows_.lower[i] - values_[n + i];
  }
  direction_ = rows_.lagrangian_gradient(at, multipliers_);
  for (size_t j = 0; j < n; ++j) {
    direction_[j] = primal_multipliers[j] - direction_[j];
    if (is_fixed(rows_.bounds_lower[j], rows_.bounds_upper[j])) weights[j] = kInfinity;
  }
  if (!system_.factor(at, ConstVector(weights).first(n), ConstVector(weights).subspan(n))) return false;
  system_.solve(direction_, v);
  infeasibility_step_ = infeasibility_ > 0 ? solve_for_infeasibility(v) : 0;
  kernels::add_scaled(multipliers_, -1, v, multipliers_);

  change_ = direction_;
  const Array row_change = rows_.multiply(at, direction_);
  for (size_t i = 0; i < row_change.size(); ++i) change_.push_back(row_change[i] - infeasibility_step_ * offsets_[i]);
  THW_INVARIANT(change_.size() == values_.size() && weights.size() == values_.size());
  double curvature = kernels::dot(direction_, hessian_.multiply(direction_));
  for (size_t k = 0; k < change_.size(); ++k) {
    if (weights[k] < kInfinity) curvature += weights[k] * change_[k] * change_[k];
  }
  if (!(curvature >= 0 && curvature < kInfinity)) return false;
  decrement_ = curvature / mu + kInfeasibilityCurvature * infeasibility_step_ * infeasibility_step_;
  decrement_ = std::max(decrement_, terms_.multiplier_change(values_, change_, mu));

  double fraction = terms_.fraction_to_boundary(values_, change_);
  ends_phase_one_ = infeasibility_ > 0 && infeasibility_ + fraction * infeasibility_step_ <= 0;
  if (ends_phase_one_) fraction = -infeasibility_ / infeasibility_step_;
  infeasibility_step_ *= fraction;
  kernels::scale(fraction, direction_, direction_);
  return true;
}

bool BarrierStep::admits(const NlpIterate& trial, double step) const {
  return terms_.keeps_distance(values_, values_at(trial, infeasibility_at(step)));
}

// Ax - b is rounding error. It is weighted by its multipliers, so that removing it does not look like an increase.
double BarrierStep::value(const NlpIterate& trial, double step) const {
  const Array values = values_at(trial, infeasibility_at(step));
  double sum = terms_.value(values, mu_);
  for (size_t i = 0; i < rows_.equalities; ++i) sum -= multipliers_[i] * (values[trial.x.size() + i] - rows_.lower[i]);
  return sum + (infeasibility_ > 0 ? infeasibility_at(step) : trial.value);
}

double BarrierStep::slope(const NlpIterate& trial, double step, ConstVector tangent) const {
  Array primal_multipliers = terms_.primal_multipliers(values_at(trial, infeasibility_at(step)), mu_);
  const Vector y = Vector(primal_multipliers).subspan(tangent.size());
  std::copy_n(multipliers_.begin(), rows_.equalities, y.begin());
  const Array gradient =
      added(rows_.lagrangian_gradient(trial, y), -1, ConstVector(primal_multipliers).first(tangent.size()));
  return kernels::dot(gradient, tangent) + infeasibility_step_ * (1 + kernels::dot(offsets_, y));
}

Array BarrierStep::correction(ConstVector remainder) {
  Array correction(direction_.size());
  Array v(remainder.size());
  kernels::scale(-1, remainder, v);
  system_.solve(correction, v);
  for (size_t j = 0; j < correction.size(); ++j) {
    const double x = values_[j] + direction_[j] + correction[j];
    if (x < rows_.bounds_lower[j] || x > rows_.bounds_upper[j]) return {};
  }
  return correction;
}

void BarrierStep::accept(const NlpIterate& reached, double step) {
  infeasibility_ = infeasibility_at(step);
  infeasibility_step_ = 0;
  ends_phase_one_ = false;
  terms_.update_duals(values_, change_, values_at(reached, infeasibility_), mu_);
}

}  // namespace thw
