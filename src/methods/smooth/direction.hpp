// The half of a descent method that says which way to go. A line search says how far.
#pragma once

#include <cmath>

#include "base/buffer.hpp"

namespace thw {

struct Site {
  const Buffer& x;
  const Buffer& gradient;
};

struct Proposal {
  double slope;  // gradient . direction
  double step;   // the first step to try
};

// A step that was taken, with f and its slope along the whole step s = to.x - from.x.
struct Move {
  Site from;
  Site to;
  double rise;         // f(to) - f(from), or NaN where rounding or inexact slopes hide it
  double first_slope;  // s . from.gradient
  double last_slope;   // s . to.gradient
};

// s'y is the mean curvature over a step. The cubic through both values and both slopes gives the curvature at its
// end, and y times this factor has that (Biggs, 1971). It is 1 on a quadratic, and elsewhere saves 5 to 10% of the
// calls.
inline double secant_factor(const Move& move) {
  const double factor =
      1 + 3 * (move.first_slope + move.last_slope - 2 * move.rise) / (move.last_slope - move.first_slope);
  return std::isfinite(factor) ? std::clamp(factor, 0.1, 10.0) : 1;
}

class Direction {
 public:
  Direction() = default;
  Direction(const Direction&) = delete;
  Direction& operator=(const Direction&) = delete;
  virtual ~Direction() = default;

  // Writes the direction from `at`, which is the last update's destination unless a restart followed that.
  virtual Proposal propose(Site at, Buffer& direction) = 0;

  // Learns from a step that was taken. Never calls the oracle.
  virtual void update(const Move& move) = 0;

  // Forgets all that was learned. False if there was nothing, so that the next direction would be the same.
  virtual bool restart() = 0;
};

}  // namespace thw
