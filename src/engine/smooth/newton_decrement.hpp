// Where rounding keeps the gradient above its tolerance, a point may still be a minimum as nearly as the values can
// tell. This measures what a Newton step could gain, g'H^-1 g / 2, which is half the squared Newton decrement (Boyd and
// Vandenberghe, 2004, section 9.5). It uses values alone, so the result depends neither on the units of the variables
// nor on a gradient callback being right.
#pragma once

#include <optional>

#include "engine/smooth/differences.hpp"

namespace thw {

struct NewtonDecrement {
  double gain;
  // This much of the objective is lost by rounding x to the nearest floating-point numbers.
  double rounding_of_x;
  Buffer step;
};

// The estimate takes about n^2 + 3 n values, so it is made only for this many variables or fewer.
inline constexpr size_t kMaxDecrementVariables = 30;

// Returns nothing unless the function is clearly smooth and free of noise around the point, with a positive definite
// Hessian in the variables that are not at an active bound. `bounds` may be null.
std::optional<NewtonDecrement> newton_decrement(ValueFunction value_at, const Point& point, const Bounds* bounds);

}  // namespace thw
