#pragma once

#include <algorithm>

#include "base/types.hpp"

namespace thw {

// Notices when iterations go on without lowering either the value, beyond its noise, or the measure.
class Stagnation {
 public:
  void observe(double value, double measure, double noise) {
    ++steps_;
    if (value < value_ - noise) {
      value_ = value;
      measure_ = measure;
      last_progress_ = steps_;
    } else if (measure < measure_) {
      measure_ = measure;
      last_progress_ = steps_;
    }
  }

  // The gradient of a slow solve has plateaus in proportion to its length.
  bool is_stuck() const { return steps_ - last_progress_ > 20 + last_progress_ / 4; }

  void forgive() { *this = {}; }

 private:
  double value_ = kInfinity;
  double measure_ = kInfinity;
  int64_t steps_ = 0;
  int64_t last_progress_ = 0;
};

}  // namespace thw
