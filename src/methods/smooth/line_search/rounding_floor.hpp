// Near a minimum, rounding error hides the change in f long before it hides the gradient. RoundingFloor estimates that
// error. Where the change is within it, the change is computed from the slopes by the trapezoid rule instead. This
// turns the Wolfe conditions into the approximate ones of Hager and Zhang, "A new conjugate gradient method with
// guaranteed descent and an efficient line search" (2005).
#pragma once

#include <algorithm>
#include <cmath>

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

class RoundingFloor {
 public:
  // Begins a search from a point with this value and slope.
  void begin(double value, double slope) {
    magnitude_ = std::abs(value);
    slope_ = slope;
    if (first_magnitude_ < 0) first_magnitude_ = magnitude_;
  }

  // Returns the estimated error of a difference of two values.
  double noise() const { return std::max(8 * kEpsilon * magnitude_, observed_noise_); }

  // Returns the change in f that the line search should use for this trial.
  double rise(const Trial& trial) const {
    const double trapezoid = trial.step * (slope_ + trial.slope) / 2;
    return std::abs(trial.rise - trapezoid) <= noise() ? trapezoid : trial.rise;
  }

  // Cancellation inside f can make it far noisier than its magnitude suggests. That shows as a tiny change that is
  // still much larger than the slopes can explain. Returns true if this trial raised the estimate, in which case the
  // search should begin again.
  bool learn(const Trial& trial) {
    const double change = std::abs(trial.rise);
    if (!(change > noise() && change <= kMaxRelativeNoise * magnitude_ + kMaxCancellationNoise * first_magnitude_))
      return false;
    if (!(change > 4 * trial.step * std::max(std::abs(trial.slope), -slope_))) return false;
    observed_noise_ = 4 * change;
    return true;
  }

  // A decrease far above the observed noise makes that observation obsolete.
  void note_decrease(double amount) {
    if (amount > 100 * observed_noise_) observed_noise_ = 0;
  }

 private:
  // A change can be noise only if it is below the sum of these fractions of the current and of the first value of |f|.
  static constexpr double kMaxRelativeNoise = 1e-9;
  static constexpr double kMaxCancellationNoise = 1e3 * kEpsilon;

  double magnitude_ = 0;
  double first_magnitude_ = -1;
  double slope_ = 0;
  double observed_noise_ = 0;
};

}  // namespace thw
