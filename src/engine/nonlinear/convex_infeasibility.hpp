// This file checks a certificate that convex constraints have no solution.
//
// For multipliers y of the right signs, p(x) = sum of y_i (bound_i - c_i(x)) is convex, and at most 0 at each feasible
// point. If its tangent plane at some point stays positive over the variable bounds, no point is feasible.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"

namespace thw {

struct ConvexFarkasProof {
  // The margin is the least value of the tangent plane over the finite bounds. As y has 1-norm 1, each point violates
  // some row by this much.
  double margin = 0;
  // No point within this distance of the iterate, in every variable, is feasible.
  double radius = 0;
  // This is the plane's largest slope toward an infinite bound, relative to its terms here or at the start.
  double residual = 0;
  bool holds = false;
};

// y has 1-norm 1. `start` is any other point with a Jacobian.
ConvexFarkasProof check_convex_farkas(const Rows& rows, const NlpIterate& at, const NlpIterate& start, ConstVector y,
                                      double tolerance);

// Returns whether p stays above its tangent plane at `start` and at random points near and far, which costs calls. It
// can refute convexity, but cannot prove it.
bool looks_convex(ConstrainedOracle& oracle, const NlpIterate& at, const NlpIterate& start, ConstVector y);

}  // namespace thw
