// Near a minimum the change in f drowns in its rounding error long before the gradient does. There the change is
// taken from the slopes instead, by the trapezoid rule, which turns the Wolfe conditions into the approximate ones of
// Hager and Zhang, "A new conjugate gradient method with guaranteed descent and an efficient line search" (2005).
#pragma once

#include <algorithm>
#include <cmath>

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

class RoundingFloor {
 public:
  // Begins a search from a point with this value and slope.
  void begin(double value, double slope) {
    size_ = std::abs(value);
    slope_ = slope;
    if (first_size_ < 0) first_size_ = size_;
  }

  // The error that a difference of two values may have.
  double noise() const { return std::max(8 * kEpsilon * size_, seen_); }

  // The rise to believe.
  double rise(const Trial& trial) const {
    const double trapezoid = trial.step * (slope_ + trial.slope) / 2;
    return std::abs(trial.rise - trapezoid) <= noise() ? trapezoid : trial.rise;
  }

  // Cancellation inside f can make it far noisier than its size suggests. That shows as a tiny rise which is still
  // much more than the slopes allow. True if this trial raised the estimate, so that the search should begin again.
  bool learn(const Trial& trial) {
    const double change = std::abs(trial.rise);
    if (!(change > noise() && change <= 1e-9 * size_ + 1e3 * kEpsilon * first_size_)) return false;
    if (!(change > 4 * trial.step * std::max(std::abs(trial.slope), -slope_))) return false;
    seen_ = 4 * change;
    return true;
  }

  // A real decrease makes the noise seen at higher values obsolete.
  void note_decrease(double amount) {
    if (amount > 100 * seen_) seen_ = 0;
  }

 private:
  double size_ = 0;
  double first_size_ = -1;
  double slope_ = 0;
  double seen_ = 0;
};

}  // namespace thw
