#include "methods/smooth/line_search/more_thuente.hpp"

#include "methods/smooth/line_search/interpolation.hpp"

namespace thw {
namespace {

// The paper's constants: an open interval grows by 1.1 to 4 times its length, and a bracket must shrink to 0.66
// of its width every two trials.
constexpr double kLeastGrowth = 1.1;
constexpr double kMostGrowth = 4;
constexpr double kShrinkage = 0.66;

// A bracket this much narrower than the conditions call for holds a kink or noise.
constexpr double kNarrowest = 1e-3;

// After a steep overshoot interpolation can return almost the old step; this is the least share of the bracket kept.
constexpr double kLeastShare = 1e-6;

double nearer(double to, double a, double b) { return std::abs(a - to) < std::abs(b - to) ? a : b; }
double farther(double from, double a, double b) { return std::abs(a - from) > std::abs(b - from) ? a : b; }

}  // namespace

void MoreThuente::begin(const Opening& opening) {
  first_slope_ = opening.slope;
  step_ = opening.step;
  longest_ = opening.longest;
  low_ = far_ = {0, 0, opening.slope};
  bracketed_ = false;
  tilted_ = true;
  width_ = earlier_width_ = kInfinity;
  trials_ = outside_trials_ = 0;
}

// The four cases of the paper's section 4. NaN asks for bisection.
double MoreThuente::interpolate(const Trial& low, const Trial& far, const Trial& trial) const {
  const double advance = trial.step - low.step;
  const double cubic = cubic_minimizer(low, trial);
  if (trial.rise > low.rise || std::isnan(trial.slope)) {
    const double quadratic = quadratic_minimizer(low, trial);
    if (std::isnan(cubic)) return low.step + advance * std::clamp((quadratic - low.step) / advance, 0.1, 0.5);
    const double step = nearer(low.step, cubic, quadratic) == cubic ? cubic : (cubic + quadratic) / 2;
    return farther(low.step, step, low.step + kLeastShare * advance);
  }
  const double secant = secant_minimizer(low, trial);
  if ((trial.slope > 0) != (low.slope > 0)) return farther(trial.step, cubic, secant);
  const double limit = bracketed_ ? far.step : trial.step + kMostGrowth * advance;
  if (std::abs(trial.slope) >= std::abs(low.slope)) return bracketed_ ? cubic_minimizer(trial, far) : limit;
  const double beyond = (cubic - trial.step) * advance > 0 ? cubic : limit;
  if (!bracketed_) return std::clamp(farther(trial.step, beyond, secant), trial.step + kLeastGrowth * advance, limit);
  return nearer(trial.step, nearer(trial.step, beyond, secant), trial.step + kShrinkage * (far.step - trial.step));
}

void MoreThuente::advance(const Trial& trial) {
  // Until a trial both decreases enough and slopes upward, the search works on phi(t) - c1 t phi'(0).
  const bool decreased = could_accept(trial.rise);
  if (decreased && trial.slope >= 0) tilted_ = false;
  const double tilt = tilted_ && !decreased && trial.rise <= low_.rise ? decrease_ * first_slope_ : 0;
  const auto tilted = [tilt](const Trial& t) { return Trial{t.step, t.rise - tilt * t.step, t.slope - tilt}; };
  const Trial low = tilted(low_);
  const Trial seen = tilted(trial);
  step_ = interpolate(low, tilted(far_), seen);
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
    const bool blocked = step_ >= longest_ || outside_trials_ > 0;
    if (std::abs(slope) <= -curvature_ * first_slope_ || (blocked && slope < 0)) return Verdict::kAccept;
  }
  if (++trials_ >= kMostTrials) return Verdict::kFail;
  if (rise == kInfinity) {
    // Nothing is known of where the domain ends, so the retreat quickens: 1/2, 1/4, 1/8, ...
    far_ = {step_, kInfinity, kNaN};
    bracketed_ = true;
    step_ = low_.step + std::ldexp(step_ - low_.step, -++outside_trials_);
    return step_ == low_.step ? Verdict::kFail : Verdict::kContinue;
  }
  advance({step_, rise, slope});
  if (!bracketed_) {
    step_ = std::min(step_, longest_);
    return Verdict::kContinue;
  }
  const double left = std::min(low_.step, far_.step);
  const double right = std::max(low_.step, far_.step);
  if (right - left <= kNarrowest * curvature_ * right) return Verdict::kFail;
  if (right - left >= kShrinkage * earlier_width_ || !(step_ > left && step_ < right)) step_ = (left + right) / 2;
  earlier_width_ = width_;
  width_ = right - left;
  return Verdict::kContinue;
}

}  // namespace thw
