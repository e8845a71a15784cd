#include "methods/nonlinear/interior/filter_search.hpp"

#include "kernels/vector.hpp"

namespace thw::nonlinear_interior {
namespace {

// The constants are those of Waechter and Biegler. The two limits of the infeasibility are this factor above and below
// that of the start, and the elastic form, which starts at 0, may go twice as many orders above.
constexpr double kInfeasibilityRange = 1e4;
// A point improves on another if it gains one of these fractions of the other's infeasibility.
constexpr double kInfeasibilityMargin = 1e-5;
constexpr double kValueMargin = 1e-8;
constexpr double kArmijoFraction = 1e-8;
// The switching condition is  length * (-slope)^kSlopeExponent > infeasibility^kInfeasibilityExponent.
constexpr double kSlopeExponent = 2.3;
constexpr double kInfeasibilityExponent = 1.1;
// The search gives up at this fraction of the length below which the linear model predicts no acceptable point.
constexpr double kShortestShare = 0.05;
// Each correction must cut the infeasibility to this fraction.
constexpr int kMaxCorrections = 4;
constexpr double kCorrectionDecrease = 0.99;
// However much the infeasibility falls, the barrier function may grow by no more than this times its size.
constexpr double kMaxValueGrowth = 1e5;
// The filter is cleared after it has blocked this many searches in a row, and at most that often.
constexpr int kMaxBlockedSearches = 5;

double rounding_of_sum(double value) { return 10 * kEpsilon * std::abs(value); }

}  // namespace

double step_to_boundary(ConstVector values, ConstVector changes, double fraction) {
  double length = 1;
  for (size_t k = 0; k < values.size(); ++k) {
    if (fraction * values[k] + length * changes[k] < 0) length = -fraction * values[k] / changes[k];
  }
  return length;
}

FilterSearch::FilterSearch(ConstrainedOracle& oracle, const BarrierProblem& problem, double first_infeasibility)
    : oracle_(oracle),
      problem_(problem),
      max_infeasibility_(kInfeasibilityRange * (problem.is_elastic() ? kInfeasibilityRange : 1) *
                         std::max(1.0, first_infeasibility)),
      small_infeasibility_(std::max(1.0, first_infeasibility) / kInfeasibilityRange) {}

void FilterSearch::begin(const PrimalDual& from, const PrimalDualStep& step, double mu, double fraction, double slope) {
  mu_ = mu;
  fraction_ = fraction;
  slope_ = slope;
  start_value_ = BarrierProblem::barrier_function(from, mu);
  start_infeasibility_ = from.infeasibility;
  length_ = longest_ = step_to_boundary(from.gaps, step.gaps, fraction);
  switching_length_ =
      slope < 0 ? std::pow(from.infeasibility, kInfeasibilityExponent) / std::pow(-slope, kSlopeExponent) : kInfinity;
  trials_ = 0;
  has_corrected_ = false;
  blocked_searches_ = std::exchange(was_blocked_by_filter_, false) ? blocked_searches_ + 1 : 0;
  if (blocked_searches_ >= kMaxBlockedSearches && filter_resets_ < kMaxBlockedSearches) {
    filter_.clear();
    blocked_searches_ = 0;
    ++filter_resets_;
  }
}

// A point that an interrupt left half evaluated is completed, and not begun again.
bool FilterSearch::evaluate(const PrimalDual& from, const PrimalDualStep& step, double length) {
  trial_.primal.resize(from.primal.size());
  kernels::step_in_box(problem_.box(), from.primal, length, step.primal, trial_.primal);
  const ConstVector x = ConstVector(trial_.primal).first(problem_.variables());
  if (std::isnan(kernels::max_norm(trial_.primal))) return false;
  if (!trial_.at || !std::ranges::equal(x, trial_.at->x)) {
    trial_.at = nullptr;
    trial_.at = oracle_.evaluate_rows({x.begin(), x.end()});
  }
  if (!trial_.at) return false;
  if (!problem_.is_elastic() && std::isnan(trial_.at->value) && !oracle_.add_objective(trial_.at)) return false;
  problem_.reset_slacks(trial_);
  problem_.complete(trial_);
  return std::isfinite(BarrierProblem::barrier_function(trial_, mu_) + trial_.infeasibility);
}

bool FilterSearch::meets_armijo(const PrimalDual& point, double length) const {
  return BarrierProblem::barrier_function(point, mu_) - start_value_ <=
         kArmijoFraction * length * slope_ + rounding_of_sum(start_value_);
}

bool FilterSearch::is_better_than_start(const PrimalDual& point) const {
  const double rise = BarrierProblem::barrier_function(point, mu_) - start_value_;
  return (start_infeasibility_ > 0 && point.infeasibility <= (1 - kInfeasibilityMargin) * start_infeasibility_) ||
         rise <= rounding_of_sum(start_value_) - kValueMargin * start_infeasibility_;
}

bool FilterSearch::improves(const PrimalDual& point) const {
  return is_better_than_start(point) &&
         filter_.admits(point.infeasibility, BarrierProblem::barrier_function(point, mu_));
}

void FilterSearch::forbid_start() {
  filter_.add((1 - kInfeasibilityMargin) * start_infeasibility_,
              start_value_ - kValueMargin * start_infeasibility_ + rounding_of_sum(start_value_));
}

bool FilterSearch::accepts(const PrimalDual& point, double length) {
  const double value = BarrierProblem::barrier_function(point, mu_);
  const bool seeks_objective = length > switching_length_;
  const bool is_enough = seeks_objective && start_infeasibility_ <= small_infeasibility_
                             ? meets_armijo(point, length)
                             : is_better_than_start(point) &&
                                   value - start_value_ <= kMaxValueGrowth * std::max(10.0, std::abs(start_value_));
  if (!is_enough || point.infeasibility > max_infeasibility_) return was_blocked_by_filter_ = false;
  if (!filter_.admits(point.infeasibility, value)) {
    was_blocked_by_filter_ = true;
    return false;
  }
  if (!oracle_.add_derivatives(*point.at)) return false;
  if (!seeks_objective || !meets_armijo(point, length)) forbid_start();
  return true;
}

bool FilterSearch::accepts_later(const PrimalDual& point) { return accepts(point, longest_); }

// A correction aims at the residuals that the last trial left, in addition to those that the step was meant to cancel.
bool FilterSearch::try_corrections(const PrimalDual& from, PrimalDualStep& step, Resolve resolve) {
  Array residuals = from.residuals;
  double length = longest_;
  for (int k = 0; k < kMaxCorrections; ++k) {
    const double before = trial_.infeasibility;
    kernels::add_scaled(trial_.residuals, length, residuals, residuals);
    resolve(residuals, correction_);
    length = step_to_boundary(from.gaps, correction_.gaps, fraction_);
    if (!evaluate(from, correction_, length)) return false;
    if (accepts(trial_, longest_)) {
      std::swap(step, correction_);
      length_ = length;
      return true;
    }
    if (trial_.infeasibility > kCorrectionDecrease * before) return false;
  }
  return false;
}

double FilterSearch::shortest_length() const {
  constexpr double kShortestShareOfStep = 1e-14;
  double length = kInfeasibilityMargin;
  if (slope_ < 0) length = std::min(length, kValueMargin * start_infeasibility_ / -slope_);
  if (start_infeasibility_ <= small_infeasibility_) length = std::min(length, switching_length_);
  return std::max(kShortestShare * length, kShortestShareOfStep * longest_);
}

bool FilterSearch::finish(const PrimalDual& from, PrimalDualStep& step, Resolve resolve) {
  for (; trials_ == 0 || length_ > shortest_length(); ++trials_, length_ /= 2) {
    if (!evaluate(from, step, length_)) continue;
    if (trials_ > 0 && trial_.primal == from.primal) return false;
    if (accepts(trial_, length_)) return true;
    const bool may_be_curved = trials_ == 0 && trial_.infeasibility > 0 && trial_.infeasibility >= start_infeasibility_;
    if (may_be_curved && !std::exchange(has_corrected_, true) && try_corrections(from, step, resolve)) return true;
  }
  return false;
}

bool FilterSearch::take_longest_step(const PrimalDual& from, const PrimalDualStep& step) {
  if (!evaluate(from, step, longest_) || trial_.infeasibility > max_infeasibility_ ||
      !oracle_.add_derivatives(*trial_.at))
    return false;
  length_ = longest_;
  return true;
}

}  // namespace thw::nonlinear_interior
