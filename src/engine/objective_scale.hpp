#pragma once

#include <algorithm>
#include <cmath>

namespace thw {

// Returns the size against which a change of the objective is judged: that of the value, plus its change since the
// start. A shift of the variables leaves a constant that does not count. It shows as a negative value far beyond the
// change, or as a positive one of which linear terms of the size `linear_terms` account for most.
inline double objective_scale(double first_value, double value, double linear_terms = 0) {
  const double change = std::isfinite(first_value) ? std::abs(first_value - value) : 0;
  return change + std::min(std::abs(value), std::max({1.0, 2 * change, value - linear_terms}));
}

}  // namespace thw
