// The last m pairs (s, y) of step and change in gradient, in a ring of slots.
//
// Small vectors over the history have 2 m entries: that of s_j at [j], and that of y_j at [m + j].
#pragma once

#include "kernels/chunks.hpp"
#include "kernels/panels.hpp"
#include "methods/smooth/direction.hpp"

namespace thw {

class PairHistory {
 public:
  PairHistory(size_t dimension, size_t capacity, bool single_precision, Workers& workers);

  size_t dimension() const { return dimension_; }
  size_t capacity() const { return panels_.capacity; }
  // The slots 0 to pairs() - 1 are in use.
  size_t pairs() const { return panels_.pairs; }
  void clear() {
    panels_.pairs = 0;
    partials_.fill(0);
  }

  // One pass that stores the pair of `move`, with y times `factor`, and then projects. The slot is at most pairs().
  kernels::PairProducts store_and_project(size_t slot, const Move& move, double factor,
                                          std::span<const double* const> vectors, Vector out);
  // Writes [S Y]' v for each of one or three Buffers v, one after another.
  void project(std::span<const double* const> vectors, Vector out) { sweep(nullptr, vectors, out); }

  // out = alpha v + [S Y] weights, in one pass. Returns v . out.
  double expand(const double* weights, double alpha, const Buffer& v, Buffer& out) const;

  // Row i of [S Y].
  void row(size_t i, Vector out) const;

 private:
  kernels::PairProducts sweep(const kernels::NewPair* pair, std::span<const double* const> vectors, Vector out);

  size_t dimension_;
  Workers& workers_;
  Buffer storage_;
  kernels::Panels panels_;
  kernels::Chunks chunks_;
  // For each chunk: the kernel's scratch space, and its part of the projections.
  size_t scratch_size_;
  size_t partial_size_;
  Buffer scratch_;
  Buffer partials_;
};

}  // namespace thw
