// A Direction chooses the search direction of a descent method; a LineSearch chooses the step length.
#pragma once

#include "base/buffer.hpp"
#include "engine/result.hpp"
#include "kernels/vector.hpp"

namespace thw {

struct Tangent;

// This is a view of an iterate and its gradient.
struct IterateView {
  const Buffer& x;
  const Buffer& gradient;
  // The tangent space is set only on a manifold, and the gradient is then the Riemannian one.
  Tangent* tangent = nullptr;
};

// A Proposal gives the slope of f along a direction, and the first step length to try.
struct Proposal {
  double slope;
  double step;
};

// A Move is an accepted step s = to.x - from.x, with the change in f and the slopes of f at both ends.
struct Move {
  IterateView from;
  IterateView to;
  // The rise is f(to) - f(from). It is NaN where rounding or inexact slopes hide it.
  double rise;
  double first_slope;  // s . from.gradient
  double last_slope;   // s . to.gradient
  // This is the step length along the proposed direction, or NaN if the step did not follow that direction.
  double step = kNaN;
};

// Returns the length of a first step, for when the curvature is unknown. It is 1, unless x is so large that a unit step
// would change fewer than six of its digits.
inline double first_step_length(const Buffer& x) { return std::max(1.0, 1e-6 * kernels::max_norm(x)); }

class Direction : public Interface {
 public:
  // Writes the search direction at `at`, which is where the last update ended unless a restart followed it.
  virtual Proposal propose(IterateView at, Buffer& direction) = 0;

  // Updates the direction's state after an accepted step. It never calls the oracle.
  virtual void update(const Move& move) = 0;

  // Discards the accumulated state. Returns false if there was none, so that the next direction would be the same.
  virtual bool restart() = 0;

  // Writes a unit direction of negative curvature at a stationary point. Returns false if none is known.
  virtual bool find_negative_curvature(Buffer& /*direction*/) { return false; }

  virtual void report(Result& /*result*/) const {}
};

}  // namespace thw
