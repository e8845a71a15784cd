// These loops work on a point x with lower <= x <= upper. The bounds may be infinite.
#pragma once

#include "base/types.hpp"

namespace thw::kernels {

struct BoxView {
  ConstVector lower;
  ConstVector upper;

  BoxView part(Range range) const { return {range.of(lower), range.of(upper)}; }
};

// Returns max |x_i - P(x - g)_i| for the projection P, or NaN if an entry of g is not finite. The difference x - g is
// never formed, because next to a large x it would round a small gradient away.
double projected_gradient_norm(BoxView box, ConstVector x, ConstVector gradient);

// Computes out = P(x + step * direction). An entry whose move covers its distance to a bound, up to rounding, lands
// exactly on that bound.
void step_in_box(BoxView box, ConstVector x, double step, ConstVector direction, Vector out);

// Returns the largest step for which x + step * direction stays in the box.
double longest_step(BoxView box, ConstVector x, ConstVector direction);

}  // namespace thw::kernels
