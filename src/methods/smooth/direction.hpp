// The half of a descent method that says which way to go. A line search says how far.
#pragma once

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

class Direction {
 public:
  Direction() = default;
  Direction(const Direction&) = delete;
  Direction& operator=(const Direction&) = delete;
  virtual ~Direction() = default;

  // Writes the direction from `at`, which is the last update's destination unless a restart followed that.
  virtual Proposal propose(Site at, Buffer& direction) = 0;

  // Learns from a step that was taken. Never calls the oracle.
  virtual void update(Site from, Site to) = 0;

  // Forgets all that was learned. False if there was nothing, so that the next direction would be the same.
  virtual bool restart() = 0;
};

}  // namespace thw
