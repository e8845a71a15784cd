#pragma once

#include <algorithm>
#include <cmath>

namespace thw {

// The size beside which a change of the objective is judged: that of the value, plus its change since the start. A
// negative value far beyond that change is the constant that a shift of the variables leaves, and does not count.
inline double objective_scale(double first_value, double value) {
  const double change = std::isfinite(first_value) ? std::abs(first_value - value) : 0;
  return change + (value < 0 ? std::min(-value, std::max(1.0, 2 * change)) : value);
}

}  // namespace thw
