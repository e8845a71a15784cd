#pragma once

#include "base/types.hpp"

namespace thw {

// Stagnation detects a run of iterations that lower neither the value, beyond its noise, nor the optimality measure.
class Stagnation {
 public:
  void observe(double value, double measure, double noise) {
    if (steps_++ == 0) first_value_ = value;
    if (climbing_ && value > first_value_ + noise) last_progress_ = steps_;
    if (value < value_ - noise) {
      value_ = value;
      measure_ = measure;
      last_progress_ = steps_;
    } else if (measure < measure_) {
      measure_ = measure;
      last_progress_ = steps_;
    }
  }

  // A method whose steps are not checked calls this. Iterates above the first value are then an overshoot or
  // divergence, and never count as stagnation.
  void allow_increase() { climbing_ = true; }

  // The gradient of a slow solve has plateaus in proportion to its length, so the allowance grows with the iterations.
  bool is_stuck(double patience = 0) const {
    return static_cast<double>(steps_ - last_progress_) >
           kMinIdleSteps + static_cast<double>(last_progress_) / 4 + patience;
  }

  void reset() { *this = {}; }

 private:
  // Every method may take this many steps without progress.
  static constexpr double kMinIdleSteps = 20;

  bool climbing_ = false;
  double first_value_ = kInfinity;
  double value_ = kInfinity;
  double measure_ = kInfinity;
  int64_t steps_ = 0;
  int64_t last_progress_ = 0;
};

}  // namespace thw
