#include "methods/nonlinear/barrier_step.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// Phase one has no objective to hold the slacks back, so its terms level off sooner.
constexpr double kPhaseOneReach = 10;
constexpr double kPhaseTwoReach = 1e3;

// Keeps the level's step finite when no row resists it.
constexpr double kLevelCurvature = 1e-3;

}  // namespace

BarrierStep::BarrierStep(const Rows& rows, const LagrangianHessian& hessian)
    : rows_(rows), hessian_(hessian), terms_(rows), system_(rows, hessian), offsets_(rows.count()) {}

Array BarrierStep::values_at(const Sample& at, double level) const {
  Array values = at.x;
  for (size_t i = 0; i < rows_.count(); ++i) values.push_back(at.rows[i] - level * offsets_[i]);
  return values;
}

Array BarrierStep::begin(const Sample& start, const Scales& scales, double mu) {
  level_ = std::isnan(start.value) ? 1 : 0;
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double depth = std::min(std::max(0.1 * scales.rows[i], std::abs(rows_.excess(start, i))),
                                  (rows_.upper[i] - rows_.lower[i]) / 2);
    const double inside = std::min(std::max(start.rows[i], rows_.lower[i] + depth), rows_.upper[i] - depth);
    offsets_[i] = level_ * (start.rows[i] - inside);
  }
  const Array values = values_at(start, level_);
  terms_.begin(values, scales, mu, level_ > 0 ? kPhaseOneReach : kPhaseTwoReach);
  const Array pulls = terms_.pulls(values, mu);
  return {pulls.begin() + std::ssize(start.x), pulls.end()};
}

// The level adds the column -a to J, and the equation 1 + a'y = 0. A second solve eliminates it.
double BarrierStep::move_level(Array& v) {
  Array unit_direction(direction_.size());
  Array unit_v = offsets_;
  system_.solve(unit_direction, unit_v);
  const double slope = 1 + kernels::dot(offsets_, multipliers_) - kernels::dot(offsets_, v);
  const double change = -slope / (kLevelCurvature * mu_ - kernels::dot(offsets_, unit_v));
  kernels::add_scaled(direction_, change, unit_direction, direction_);
  kernels::add_scaled(v, change, unit_v, v);
  return change;
}

// The unknowns are d and minus the change of the multipliers, so that the regularization leaves no lasting error.
bool BarrierStep::plan(const Sample& at, ConstVector y, double mu) {
  const size_t n = at.x.size();
  mu_ = mu;
  values_ = values_at(at, level_);
  const Array pulls = terms_.pulls(values_, mu);
  Array weights = terms_.weights(values_);
  Array v(rows_.count());
  multipliers_.assign(pulls.begin() + std::ssize(at.x), pulls.end());
  for (size_t i = 0; i < rows_.equalities; ++i) {
    weights[n + i] = kInfinity;
    multipliers_[i] = y[i];
    v[i] = rows_.lower[i] - values_[n + i];
  }
  direction_ = rows_.lagrangian_gradient(at, multipliers_);
  for (size_t j = 0; j < n; ++j) {
    direction_[j] = pulls[j] - direction_[j];
    if (is_pinned(rows_.bounds_lower[j], rows_.bounds_upper[j])) weights[j] = kInfinity;
  }
  if (!system_.factor(at, ConstVector(weights).first(n), ConstVector(weights).subspan(n))) return false;
  system_.solve(direction_, v);
  level_change_ = level_ > 0 ? move_level(v) : 0;
  kernels::add_scaled(multipliers_, -1, v, multipliers_);

  change_ = direction_;
  const Array row_change = rows_.multiply(at, direction_);
  for (size_t i = 0; i < row_change.size(); ++i) change_.push_back(row_change[i] - level_change_ * offsets_[i]);
  double curvature = kernels::dot(direction_, hessian_.multiply(direction_));
  for (size_t k = 0; k < change_.size(); ++k) {
    if (weights[k] < kInfinity) curvature += weights[k] * change_[k] * change_[k];
  }
  if (!(curvature >= 0 && curvature < kInfinity)) return false;
  decrement_ = curvature / mu + kLevelCurvature * level_change_ * level_change_;
  decrement_ = std::max(decrement_, terms_.misfit(values_, change_, mu));

  double fraction = terms_.longest_share(values_, change_);
  lands_ = level_ > 0 && level_ + fraction * level_change_ <= 0;
  if (lands_) fraction = -level_ / level_change_;
  level_change_ *= fraction;
  kernels::scale(fraction, direction_, direction_);
  return true;
}

bool BarrierStep::admits(const Sample& trial, double step) const {
  return terms_.keeps_distance(values_, values_at(trial, level_at(step)));
}

// Ax - b is rounding error. It is priced at its multipliers, so that removing it does not look like a rise.
double BarrierStep::value(const Sample& trial, double step) const {
  const Array values = values_at(trial, level_at(step));
  double sum = terms_.value(values, mu_);
  for (size_t i = 0; i < rows_.equalities; ++i) sum -= multipliers_[i] * (values[trial.x.size() + i] - rows_.lower[i]);
  return sum + (level_ > 0 ? level_at(step) : trial.value);
}

double BarrierStep::slope(const Sample& trial, double step, ConstVector tangent) const {
  Array pulls = terms_.pulls(values_at(trial, level_at(step)), mu_);
  const Vector y = Vector(pulls).subspan(tangent.size());
  std::copy_n(multipliers_.begin(), rows_.equalities, y.begin());
  const Array gradient = added(rows_.lagrangian_gradient(trial, y), -1, ConstVector(pulls).first(tangent.size()));
  return kernels::dot(gradient, tangent) + level_change_ * (1 + kernels::dot(offsets_, y));
}

Array BarrierStep::correction(ConstVector bend) {
  Array correction(direction_.size());
  Array v(bend.size());
  kernels::scale(-1, bend, v);
  system_.solve(correction, v);
  for (size_t j = 0; j < correction.size(); ++j) {
    const double x = values_[j] + direction_[j] + correction[j];
    if (x < rows_.bounds_lower[j] || x > rows_.bounds_upper[j]) return {};
  }
  return correction;
}

void BarrierStep::accept(const Sample& reached, double step) {
  level_ = level_at(step);
  level_change_ = 0;
  lands_ = false;
  terms_.update_duals(values_, change_, values_at(reached, level_), mu_);
}

}  // namespace thw
