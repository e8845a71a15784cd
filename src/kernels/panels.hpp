// These are the two passes of a limited-memory quasi-Newton method over its history of pairs (s, y).
//
// The history is stored in panels of kPanel coordinates: a panel holds its part of s_0, y_0, s_1, y_1, ... one after
// another. A pass is then a single stream through memory, while the parts of its own vectors stay in registers. All
// vectors are Buffers, whose zero padding completes the last panel.
#pragma once

#include "base/buffer.hpp"

namespace thw::kernels {

inline constexpr size_t kPanel = kPadding;

struct Panels {
  void* entries;
  bool single_precision;
  // A panel has room for `capacity` pairs, of which the first `pairs` are in use.
  size_t capacity;
  size_t pairs;
};

// The pair s = x_after - x_before, y = y_factor (gradient_after - gradient_before) is to be stored in `slot`.
struct NewPair {
  size_t slot;
  const double* x_before;
  const double* x_after;
  const double* gradient_before;
  const double* gradient_after;
  double y_factor;
};

// The projection of a vector v has s_j'v at index j, and y_j'v at index capacity + j.
constexpr size_t projection_size(size_t capacity) { return 2 * capacity; }

// Returns the number of doubles of scratch space that project_panels() needs.
constexpr size_t projection_scratch(size_t capacity, size_t vectors) { return projection_size(capacity) * vectors * 8; }

struct PairProducts {
  double sy = 0;
  double yy = 0;
};

// Works on the given coordinates only. It stores `pair` unless that is null, and then writes the projection of each of
// the one or three `vectors` to `out`, one after another. Returns the products of the new pair as it was stored.
PairProducts project_panels(const Panels& panels, Range coordinates, const NewPair* pair,
                            std::span<const double* const> vectors, double* scratch, double* out);

// Computes out = alpha v + the sum of weights[j] s_j + weights[capacity + j] y_j on the given coordinates, and returns
// v'out there.
double expand_panels(const Panels& panels, Range coordinates, const double* weights, double alpha, const double* v,
                     double* out);

}  // namespace thw::kernels
