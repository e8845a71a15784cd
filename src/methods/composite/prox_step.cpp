#include "methods/composite/prox_step.hpp"

#include "engine/smooth/oracle.hpp"
#include "kernels/vector.hpp"
#include "methods/smooth/direction.hpp"

namespace thw::composite {
namespace {

// Backtracking lengthens each accepted step by this factor. A rejection at least halves it, so about one trial in eight
// is lost.
constexpr double kGrowth = 1.1;
// A spectral step grows by at most this factor in one iteration.
constexpr double kMaxSpectralGrowth = 1e4;
// This is the Armijo constant of the nonmonotone test.
constexpr double kSufficientDecrease = 1e-4;
// A step fails after this many rejections, or after this many trials that are too short to change the point.
constexpr int kMaxRejections = 200;
constexpr int kMaxIdleTrials = 8;

}  // namespace

ProxStep::ProxStep(CompositeOracle& oracle, const Options& options, std::string_view default_rule)
    : oracle_(oracle), move_(oracle.dimension()), gradient_change_(oracle.dimension()) {
  std::string_view rule = options.choice("step");
  const double given = options.real("smoothness");
  if (rule == "auto")
    rule = options.real("step_size") > 0 ? "constant" : given > 0 ? "inverse-smoothness" : default_rule;
  spectral_ = rule == "spectral";
  can_grow_ = spectral_ || rule == "backtracking";
  const double smoothness = given > 0 ? given : oracle.traits().smoothness;
  if (rule != "inverse-smoothness") size_ = options.real("step_size");
  if (size_ == 0 && smoothness > 0) size_ = 1 / smoothness;
  if (!can_grow_) fixed_ = size_;
}

double ProxStep::size() {
  if (size_ > 0) return size_;
  const Point& here = *oracle_.iterate().point;
  size_ = first_step_length(here.x) / kernels::norm(here.gradient);
  if (!(size_ < kInfinity)) size_ = 1;
  return size_;
}

void ProxStep::reset() {
  size_ = fixed_;
  is_initial_guess_ = true;
  rejections_ = idle_trials_ = 0;
  past_excess_ = {};
}

// Shortens the step. `curvature` is that of f along the trial step, or 0 if the trial left the domain.
ProxStep::Outcome ProxStep::reject(double curvature) {
  // Leaving the domain says nothing about L.
  if (curvature > 0) is_initial_guess_ = false;
  size_ = curvature > 0 ? std::clamp(1 / curvature, size_ / 10, size_ / 2) : size_ / 2;
  return ++rejections_ < kMaxRejections && size_ > 0 ? Outcome::kRetry : Outcome::kFailed;
}

// Returns the change in f + h from the iterate. Where rounding hides it, the bound from the slopes is used instead.
double ProxStep::change_of(const Iterate& next, double bound) const {
  const Iterate& here = oracle_.iterate();
  const double change = next.objective() - here.objective();
  // The rounding of a projection moves f along its gradient, which need not be small at the minimum.
  const double sensitivity = kernels::norm(here.point->gradient) * kernels::norm(here.point->x);
  return std::abs(change) > noise() + 2 * rounding_of(std::abs(here.penalty) + sensitivity) ? std::min(change, bound)
                                                                                            : bound;
}

void ProxStep::prepare_next(double curvature, double change) {
  taken_ = size_;
  rejections_ = idle_trials_ = 0;
  if (is_fixed()) {
    size_ = fixed_;
  } else if (spectral_) {
    std::shift_right(past_excess_.begin(), past_excess_.end(), 1);
    for (double& excess : past_excess_) excess -= change;
    past_excess_[0] = 0;
    size_ = curvature > 0 ? std::min(1 / curvature, kMaxSpectralGrowth * size_) : 4 * size_;
  } else {
    size_ *= is_initial_guess_ ? 2 : can_grow_ ? kGrowth : 1;
  }
  size_ = std::min(size_, 1e300);
}

ProxStep::Outcome ProxStep::attempt(const Point& y, Iterate& next) {
  const double t = size();
  next = {oracle_.new_point()};
  Point& x = *next.point;
  kernels::add_scaled(y.x, -t, y.gradient, x.x);
  if (std::isnan(kernels::max_norm(x.x))) return reject(0);
  oracle_.term().prox(x.x, t);
  kernels::add_scaled(x.x, -1, y.x, move_);
  const double squares = kernels::dot(move_, move_);
  if (squares == 0) {
    // Either y is a minimum, or the step is too short to change it.
    if (is_fixed() || rejections_ > 0 || ++idle_trials_ > kMaxIdleTrials) return Outcome::kFailed;
    size_ = std::min(16 * size_, 1e300);
    return Outcome::kRetry;
  }
  next.estimate = kernels::max_norm(move_) / t;
  if (!(squares < kInfinity) || !oracle_.evaluate_value(next)) return reject(0);

  // The acceptance test treats f(y + s d) - f(y) - s (g'd + |d|^2 / t) as a line search function of s. Its value at s =
  // 1 bounds the change in f + h. `remainder` is the error of the linear model of f at the trial point.
  const double slope = -squares / t;
  floor_.begin(y.value, slope);
  double remainder = x.value - y.value - kernels::dot(y.gradient, move_);
  if (!oracle_.traits().gradient && !is_fixed() && !spectral_ && remainder - noise() > -slope / 2)
    return reject(2 * remainder / squares);
  if (!oracle_.add_gradient(next)) return reject(0);
  kernels::add_scaled(x.gradient, -1, y.gradient, gradient_change_);
  const double sy = kernels::dot(gradient_change_, move_);
  const Trial trial{1, slope + remainder, slope + sy};
  floor_.learn(trial);
  remainder = oracle_.traits().quadratic ? sy / 2 : floor_.rise(trial) - slope;

  const double change = spectral_ ? change_of(next, slope + remainder) : 0;
  const bool acceptable =
      spectral_ ? change <= *std::max_element(past_excess_.begin(), past_excess_.end()) + kSufficientDecrease * slope
                : is_fixed() || remainder <= -slope / 2;
  if (!acceptable) return reject(2 * remainder / squares);
  floor_.note_decrease(-(slope + remainder));
  prepare_next(sy / squares, change);
  return Outcome::kAccepted;
}

}  // namespace thw::composite
