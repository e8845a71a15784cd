// Where rounding keeps the gradient above its tolerance, a point may still be a minimum as nearly as the values can
// tell. This measures what a Newton step could gain, g'H^-1 g / 2, from values alone. That does not depend on the units
// of the variables, or on a gradient callback being right.
#pragma once

#include <optional>

#include "engine/smooth/differences.hpp"

namespace thw {

struct NewtonDecrement {
  double gain;
  // What is lost by rounding x to the nearest numbers that exist.
  double rounding_of_x;
  Buffer step;
};

// It takes about n^2 + 3 n values, so it is for this many variables or fewer.
inline constexpr size_t kMostDecrementVariables = 30;

// Nothing unless the function is clearly a bowl around the point: smooth, free of noise, and with a positive definite
// Hessian in the variables that no bound holds. `bounds` may be null.
std::optional<NewtonDecrement> newton_decrement(ValueFunction value_at, const Point& point, const Bounds* bounds);

}  // namespace thw
