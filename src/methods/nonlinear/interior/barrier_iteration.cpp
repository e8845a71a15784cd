#include "methods/nonlinear/interior/barrier_iteration.hpp"

#include "kernels/vector.hpp"

namespace thw::nonlinear_interior {
namespace {

// A bound's multiplier stays within this factor of mu / gap, so that Sigma stays near the barrier's own Hessian.
constexpr double kMultiplierRange = 1e10;
// The watchdog begins after this many shortened steps in a row, and takes at most the second number of steps.
constexpr int kStepsBeforeWatchdog = 10;
constexpr int kWatchdogSteps = 3;
// After a failed search, at most this many steps in a row are taken because they lower the error by this factor.
constexpr int kMaxErrorSteps = 10;
constexpr double kErrorDecrease = 0.9999;
// A corrector must keep this share of the predictor's step length. It must also descend, unless a residual exceeds the
// second number.
constexpr double kCorrectedLength = 0.9;
constexpr double kCorrectorResidual = 1e-8;
// A multiplier is raised only if its gap is below this share of the slope.
constexpr double kNearBound = 1e-4;
// A raised multiplier leaves its product within this multiple of the mean.
constexpr double kLargestRaisedProduct = 100;

double mean_product_after(const PrimalDual& point, const PrimalDualStep& step, double fraction) {
  const double primal = step_to_boundary(point.gaps, step.gaps, fraction);
  const double dual = step_to_boundary(point.z, step.z, fraction);
  double sum = 0;
  for (size_t k = 0; k < point.z.size(); ++k)
    sum += (point.gaps[k] + primal * step.gaps[k]) * (point.z[k] + dual * step.z[k]);
  return sum / static_cast<double>(point.z.size());
}

}  // namespace

BarrierIteration::BarrierIteration(const Tools& tools, const BarrierProblem& problem, PrimalDual start,
                                   BarrierParameter mu)
    : tools_(tools),
      problem_(problem),
      point_(std::move(start)),
      mu_(std::move(mu)),
      search_(tools.oracle, problem, point_.infeasibility) {
  linearize();
}

void BarrierIteration::restart_at(PrimalDual point) {
  point_ = std::move(point);
  watchdog_.reset();
  shortened_steps_ = tiny_steps_ = error_steps_ = 0;
  is_searching_ = has_updated_parameter_ = false;
  linearize();
}

void BarrierIteration::linearize() {
  problem_.objective_gradient(point_, mu_.value(), objective_gradient_);
  gradient_ = objective_gradient_;
  problem_.subtract_row_gradients(point_, gradient_);
  work_ = gradient_;
  error_ = problem_.optimality_error(point_, work_);
  problem_.unscale_multipliers(point_.y, multipliers_);
}

bool BarrierIteration::solve(ConstVector residuals, PrimalDualStep& step) {
  return tools_.system.solve(gradient_, residuals, targets_, step);
}

double BarrierIteration::slope_of(const PrimalDualStep& step) const {
  double barrier = 0;
  for (size_t k = 0; k < step.gaps.size(); ++k)
    barrier += step.gaps[k] * (problem_.sides()[k].damping - 1 / point_.gaps[k]);
  return kernels::dot(objective_gradient_, step.primal) + mu_.value() * barrier;
}

// Returns false if a solve was not accurate.
bool BarrierIteration::compute_step() {
  if (!mu_.is_free() || watchdog_) {
    targets_.assign(point_.z.size(), mu_.value());
    return solve(point_.residuals, step_);
  }
  targets_.assign(point_.z.size(), 0);
  bool is_accurate = solve(point_.residuals, affine_);
  mu_.adapt(error_, mean_product_after(point_, affine_, 1));
  search_.clear_filter();
  // Mehrotra's corrector allows for the product of the two changes, which the Newton equations leave out. Nothing
  // assures that it helps on a nonconvex problem, so it is checked.
  const double mu = mu_.value();
  if (tools_.system.primal_regularization() == 0) {
    for (size_t k = 0; k < targets_.size(); ++k) targets_[k] = mu - affine_.gaps[k] * affine_.z[k];
    is_accurate = solve(point_.residuals, step_) && is_accurate;
    if (mean_product_after(point_, step_, mu_.fraction_to_boundary()) <= error_.mean_product &&
        step_to_boundary(point_.gaps, step_.gaps, 1) >=
            kCorrectedLength * step_to_boundary(point_.gaps, affine_.gaps, 1) &&
        (slope_of(step_) < 0 || error_.primal > kCorrectorResidual))
      return is_accurate;
  }
  targets_.assign(point_.z.size(), mu);
  return solve(point_.residuals, step_) && is_accurate;
}

// A large delta_w absorbs the dual residual, so the multipliers stop following it. Where a concave function falls
// steeply toward a bound, their lag then calls for a still larger delta_w. So a multiplier is raised to the slope that
// it is to balance, if its gap is small enough to keep their product in range.
void BarrierIteration::raise_bound_multipliers() {
  const double largest_product = kLargestRaisedProduct * std::max(mu_.value(), error_.mean_product);
  for (size_t k = 0; k < point_.z.size(); ++k) {
    const double slope = problem_.sides()[k].sign * gradient_[problem_.sides()[k].index];
    if (slope > 2 * point_.z[k] && slope * point_.gaps[k] <= largest_product && point_.gaps[k] < kNearBound * slope)
      point_.z[k] = slope;
  }
}

// Computes the step and begins the line search. Returns false if there is no step.
bool BarrierIteration::prepare_search(double goal) {
  if (!tools_.oracle.add_derivatives(*point_.at)) return false;
  if (!tools_.oracle.has_exact_derivatives()) linearize();
  if (!std::exchange(has_updated_parameter_, true) && !watchdog_) {
    const double before = mu_.value();
    mu_.update(point_, error_, goal);
    if (mu_.value() != before && !point_.z.empty()) search_.clear_filter();
    if (mu_.value() != before && problem_.is_elastic()) linearize();
  }
  if (tools_.system.primal_regularization() > 0) raise_bound_multipliers();
  tools_.hessian.move_to(*point_.at, multipliers_, !problem_.is_elastic());
  if (!tools_.system.factor(problem_, point_, mu_.value())) return false;
  while (!compute_step() && tools_.system.factor_more_stably()) {
  }
  if (std::isnan(kernels::max_norm(step_.primal) + kernels::max_norm(step_.y) + kernels::max_norm(step_.z)))
    return false;
  search_.begin(point_, step_, mu_.value(), mu_.fraction_to_boundary(), slope_of(step_));
  return true;
}

bool BarrierIteration::is_tiny() const {
  constexpr double kTinyShare = 10 * kEpsilon;
  const double floor = kEpsilon * kernels::max_norm(point_.primal);
  for (size_t k = 0; k < step_.primal.size(); ++k) {
    if (std::abs(step_.primal[k]) > kTinyShare * (std::abs(point_.primal[k]) + floor)) return false;
  }
  return true;
}

// The multipliers of the rows move as far as the point, and those of the bounds as far as their own signs allow.
void BarrierIteration::move_multipliers(PrimalDual& trial, double length) const {
  const double mu = mu_.is_free() ? std::max(mu_.value(), error_.mean_product) : mu_.value();
  const double dual = step_to_boundary(point_.z, step_.z, mu_.fraction_to_boundary());
  trial.y.resize(point_.y.size());
  kernels::add_scaled(point_.y, length, step_.y, trial.y);
  trial.z.resize(point_.z.size());
  for (size_t k = 0; k < trial.z.size(); ++k) {
    const double central = mu / trial.gaps[k];
    trial.z[k] = std::clamp(point_.z[k] + dual * step_.z[k], central / kMultiplierRange, central * kMultiplierRange);
  }
}

void BarrierIteration::accept() {
  PrimalDual& trial = search_.trial();
  const double length = search_.step_length();
  move_multipliers(trial, length);
  std::swap(point_, trial);
  is_searching_ = has_updated_parameter_ = false;
  linearize();
  tools_.hessian.learn(*std::exchange(trial.at, nullptr), *point_.at, multipliers_, length);
  tools_.context.log(LogLevel::kDetail,
                     "{} {:.9g}, primal error {:.2e}, dual error {:.2e}, mu {:.1e}, shift {:.1e}, step length {:.2e}",
                     problem_.is_elastic() ? "restoration penalty" : "objective",
                     point_.objective / problem_.objective_scale(), error_.primal, error_.dual, mu_.value(),
                     tools_.system.primal_regularization(), length);
}

// Near a solution, rounding can spoil the comparisons of the line search while Newton's method still converges. So the
// longest step is also taken if it lowers the error of the optimality conditions.
bool BarrierIteration::reduces_error() {
  if (error_steps_ >= kMaxErrorSteps || !search_.take_longest_step(point_, step_)) return false;
  PrimalDual& trial = search_.trial();
  move_multipliers(trial, search_.step_length());
  problem_.objective_gradient(trial, mu_.value(), work_);
  problem_.subtract_row_gradients(trial, work_);
  const double error = problem_.optimality_error(trial, work_).for_parameter(mu_.value());
  return error <= kErrorDecrease * error_.for_parameter(mu_.value());
}

// Returns false once the watchdog has given up, and has returned to its point.
bool BarrierIteration::step_under_watchdog() {
  const bool has_moved = is_searching_ && search_.take_longest_step(point_, step_);
  const bool is_acceptable = has_moved && watchdog_->search.accepts_later(search_.trial());
  if (is_acceptable || (has_moved && ++watchdog_->steps <= kWatchdogSteps)) {
    accept();
    if (is_acceptable) watchdog_.reset();
    return true;
  }
  mu_ = watchdog_->mu;
  restart_at(std::move(watchdog_->point));
  has_updated_parameter_ = true;
  return false;
}

BarrierIteration::Outcome BarrierIteration::step(double goal) {
  if (!is_searching_) is_searching_ = prepare_search(goal);
  if (is_searching_ && !watchdog_ && shortened_steps_ >= kStepsBeforeWatchdog) {
    watchdog_.emplace(Watchdog{point_, search_, mu_});
    shortened_steps_ = 0;
  }
  if (watchdog_) return step_under_watchdog() ? Outcome::kMoved : step(goal);
  if (!is_searching_) return Outcome::kFailed;
  if (is_tiny() && search_.take_longest_step(point_, step_)) {
    accept();
    if (++tiny_steps_ < 2) return Outcome::kMoved;
    search_.clear_filter();
    return !point_.z.empty() && (mu_.fix(error_) || mu_.force_decrease()) ? Outcome::kMoved : Outcome::kExhausted;
  }
  tiny_steps_ = 0;
  const auto resolve = [&](ConstVector residuals, PrimalDualStep& step) { solve(residuals, step); };
  if (search_.finish(point_, step_, resolve)) {
    shortened_steps_ = search_.was_shortened() ? shortened_steps_ + 1 : 0;
    error_steps_ = 0;
  } else if (reduces_error()) {
    ++error_steps_;
  } else {
    is_searching_ = false;
    if (!mu_.fix(error_)) return Outcome::kFailed;
    search_.clear_filter();
    return step(goal);
  }
  accept();
  return Outcome::kMoved;
}

}  // namespace thw::nonlinear_interior
