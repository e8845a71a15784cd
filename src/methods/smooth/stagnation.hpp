#pragma once

#include <algorithm>

#include "base/types.hpp"

namespace thw {

// Notices when iterations go on without lowering either the value, beyond its noise, or the measure.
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

  // For a method whose steps are not checked: those above its first value then belong to an overshoot or to
  // divergence, and never count as stuck.
  void allow_climbing() { climbing_ = true; }

  // The gradient of a slow solve has plateaus in proportion to its length.
  bool is_stuck(double patience = 0) const {
    return static_cast<double>(steps_ - last_progress_) > 20 + static_cast<double>(last_progress_) / 4 + patience;
  }

  void forgive() { *this = {}; }

 private:
  bool climbing_ = false;
  double first_value_ = kInfinity;
  double value_ = kInfinity;
  double measure_ = kInfinity;
  int64_t steps_ = 0;
  int64_t last_progress_ = 0;
};

}  // namespace thw
