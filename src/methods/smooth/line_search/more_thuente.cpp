#include "methods/smooth/line_search/more_thuente.hpp"

#include "methods/smooth/line_search/interpolation.hpp"

namespace thw {
namespace {

// These constants are the paper's. Until there is a bracket, the step grows by 1.1 to 4 times its last advance. After
// that, every two trials must shrink the bracket to 0.66 of its width.
constexpr double kMinGrowth = 1.1;
constexpr double kMaxGrowth = 4;
constexpr double kShrinkage = 0.66;

// The search fails when the relative width of the bracket falls to this times c2, since only a kink or noise explains
// it.
constexpr double kMinRelativeWidth = 1e-3;

// After a steep overshoot, interpolation can return almost the lowest step again. The next trial keeps at least this
// fraction of the bracket away from it.
constexpr double kMinAdvance = 1e-6;

double nearer(double to, double a, double b) { return std::abs(a - to) < std::abs(b - to) ? a : b; }
double farther(double from, double a, double b) { return std::abs(a - from) > std::abs(b - from) ? a : b; }

}  // namespace

void MoreThuente::reset() {
  low_ = far_ = {0, 0, start_.slope};
  bracketed_ = false;
  uses_auxiliary_ = true;
  width_ = earlier_width_ = kInfinity;
  outside_trials_ = 0;
}

// Chooses the next trial by the four cases in section 4 of the paper. A result of NaN asks for bisection.
double MoreThuente::interpolate(const Trial& low, const Trial& far, const Trial& trial) const {
  const double advance = trial.step - low.step;
  const double cubic = cubic_minimizer(low, trial);
  if (trial.rise > low.rise || std::isnan(trial.slope)) {
    const double quadratic = quadratic_minimizer(low, trial);
    if (std::isnan(cubic)) return low.step + advance * std::clamp((quadratic - low.step) / advance, 0.1, 0.5);
    const double step = nearer(low.step, cubic, quadratic) == cubic ? cubic : (cubic + quadratic) / 2;
    return farther(low.step, step, low.step + kMinAdvance * advance);
  }
  const double secant = secant_minimizer(low, trial);
  if ((trial.slope > 0) != (low.slope > 0)) return farther(trial.step, cubic, secant);
  const double limit = bracketed_ ? far.step : trial.step + kMaxGrowth * advance;
  if (std::abs(trial.slope) >= std::abs(low.slope)) return bracketed_ ? cubic_minimizer(trial, far) : limit;
  const double beyond = (cubic - trial.step) * advance > 0 ? cubic : limit;
  if (!bracketed_) return std::clamp(farther(trial.step, beyond, secant), trial.step + kMinGrowth * advance, limit);
  return nearer(trial.step, nearer(trial.step, beyond, secant), trial.step + kShrinkage * (far.step - trial.step));
}

void MoreThuente::advance(const Trial& trial) {
  // Until a trial has sufficient decrease and a nonnegative slope, the search works on the paper's auxiliary function
  // psi(t) = phi(t) - c1 t phi'(0).
  const bool decreased = could_accept(trial.rise);
  if (decreased && trial.slope >= 0) uses_auxiliary_ = false;
  const double slope_offset = uses_auxiliary_ && !decreased && trial.rise <= low_.rise ? decrease_ * start_.slope : 0;
  const auto auxiliary = [slope_offset](const Trial& t) {
    return Trial{t.step, t.rise - slope_offset * t.step, t.slope - slope_offset};
  };
  const Trial low = auxiliary(low_);
  const Trial seen = auxiliary(trial);
  step_ = interpolate(low, auxiliary(far_), seen);
  if (seen.rise > low.rise || std::isnan(seen.slope)) {
    far_ = trial;
    bracketed_ = true;
    return;
  }
  if ((seen.slope > 0) != (low.slope > 0)) {
    far_ = low_;
    bracketed_ = true;
  }
  low_ = trial;
}

Verdict MoreThuente::tell(double rise, double slope) {
  if (could_accept(rise)) {
    const bool blocked = step_ >= start_.longest || outside_trials_ > 0;
    if (std::abs(slope) <= -curvature_ * start_.slope || (blocked && slope < 0)) return Verdict::kAccept;
  }
  if (++trials_ >= kMaxTrials) return Verdict::kFail;
  if (rise == kInfinity) {
    // The edge of the domain is unknown, so successive retreats shrink the step by 1/2, 1/4, 1/8 and so on.
    far_ = {step_, kInfinity, kNaN};
    bracketed_ = true;
    step_ = low_.step + std::ldexp(step_ - low_.step, -++outside_trials_);
    return step_ == low_.step ? Verdict::kFail : Verdict::kContinue;
  }
  advance({step_, rise, slope});
  if (!bracketed_) {
    step_ = std::min(step_, start_.longest);
    return Verdict::kContinue;
  }
  const double left = std::min(low_.step, far_.step);
  const double right = std::max(low_.step, far_.step);
  if (right - left <= kMinRelativeWidth * curvature_ * right) return Verdict::kFail;
  if (right - left >= kShrinkage * earlier_width_ || !(step_ > left && step_ < right)) step_ = (left + right) / 2;
  earlier_width_ = width_;
  width_ = right - left;
  return Verdict::kContinue;
}

}  // namespace thw
