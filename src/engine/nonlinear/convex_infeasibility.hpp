// The proof that convex constraints have no solution.
//
// For multipliers y of the right signs, p(x) = sum of y_i (side_i - c_i(x)) is convex, and at most 0 at each feasible
// point. If its tangent plane at some point stays positive over the bounds, there is none.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"

namespace thw {

struct ConvexDisproof {
  // The least value of the tangent plane over the finite bounds, for y of 1-norm 1: each point violates a row by this.
  double margin = 0;
  // No point within this distance of the sample, in every variable, is feasible.
  double radius = 0;
  // The plane's largest slope toward an infinite bound, relative to its terms here or at the start.
  double residual = 0;
  bool holds = false;
};

// y has 1-norm 1. `start` is any other point with a Jacobian.
ConvexDisproof check_convex_disproof(const Rows& rows, const Sample& at, const Sample& start, ConstVector y,
                                     double tolerance);

// Whether p stays above its tangent plane at `start` and at points near and far. This costs calls. It can refute
// convexity, and cannot prove it.
bool looks_convex(ConstrainedOracle& oracle, const Sample& at, const Sample& start, ConstVector y);

}  // namespace thw
