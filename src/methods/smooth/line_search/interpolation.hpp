// These functions return the minimizer of a polynomial that interpolates phi at two trials.
#pragma once

#include <algorithm>
#include <cmath>

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

// The cubic matches both values and both slopes. The result is NaN if it has no local minimum.
inline double cubic_minimizer(const Trial& a, const Trial& b) {
  const double width = b.step - a.step;
  const double theta = a.slope + b.slope - 3 * (b.rise - a.rise) / width;
  const double size = std::max({std::abs(theta), std::abs(a.slope), std::abs(b.slope)});
  const double square = (theta / size) * (theta / size) - (a.slope / size) * (b.slope / size);
  if (!(square >= 0)) return kNaN;
  const double gamma = std::copysign(size * std::sqrt(square), width);
  return a.step + width * (gamma - a.slope + theta) / (2 * gamma - a.slope + b.slope);
}

// The parabola matches both values and the slope at `a`.
inline double quadratic_minimizer(const Trial& a, const Trial& b) {
  const double width = b.step - a.step;
  return a.step + width * a.slope / (2 * (a.slope - (b.rise - a.rise) / width));
}

// The parabola matches both slopes.
inline double secant_minimizer(const Trial& a, const Trial& b) {
  return a.step + (b.step - a.step) * a.slope / (a.slope - b.slope);
}

}  // namespace thw
