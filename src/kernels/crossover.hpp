// This kernel makes the trial vector of differential evolution, with mutation and crossover in one pass.
#pragma once

#include "kernels/box.hpp"

namespace thw::kernels {

struct Parents {
  ConstVector own;
  ConstVector leader;
  ConstVector first;
  ConstVector second;
};

// Where a draw is at most the threshold, the child gets own + factor (leader - own + first - second), or, if that is
// beyond a bound, the midpoint between own and that bound. Elsewhere it gets own.
void cross_over(const Parents& parents, double factor, std::span<const std::uint16_t> draws, std::uint16_t threshold,
                BoxView box, Vector child);

}  // namespace thw::kernels
