// The two passes over a limited-memory history of pairs (s, y).
//
// The history is stored in panels of kPanel coordinates: a panel holds its part of s_0, y_0, s_1, y_1, ... one after
// another. A pass is then a single stream through memory, while its own vectors' parts stay in registers.
// All vectors are Buffers, whose zero padding completes the last panel.
#pragma once

#include "base/buffer.hpp"

namespace thw::kernels {

inline constexpr size_t kPanel = kPadding;

struct Panels {
  void* entries;
  bool single_precision;
  size_t capacity;  // pairs that a panel has room for
  size_t pairs;     // pairs in use: the slots 0 to pairs - 1
};

// The pair s = x_after - x_before, y = y_factor (gradient_after - gradient_before), bound for `slot`.
struct NewPair {
  size_t slot;
  const double* x_before;
  const double* x_after;
  const double* gradient_before;
  const double* gradient_after;
  double y_factor;
};

// Results of one projection: s_j . v at [j], y_j . v at [capacity + j].
constexpr size_t projection_size(size_t capacity) { return 2 * capacity; }

// Doubles of scratch space that project_panels needs.
constexpr size_t projection_scratch(size_t capacity, size_t vectors) { return projection_size(capacity) * vectors * 8; }

struct PairProducts {
  double sy = 0;
  double yy = 0;
};

// Over the given coordinates: stores `pair` unless it is null, then writes the projection of each of the one or
// three `vectors` to `out`, one after another. Returns the products of the new pair as stored.
PairProducts project_panels(const Panels& panels, Range coordinates, const NewPair* pair,
                            std::span<const double* const> vectors, double* scratch, double* out);

// Over the given coordinates: out = alpha v + sum of weights[j] s_j + weights[capacity + j] y_j. Returns v . out.
double expand_panels(const Panels& panels, Range coordinates, const double* weights, double alpha, const double* v,
                     double* out);

}  // namespace thw::kernels
