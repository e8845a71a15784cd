// A PairHistory stores the last m correction pairs (s, y) of L-BFGS in a ring buffer of slots.
//
// A vector of coefficients for the history has 2 m entries, with that of s_j at [j] and that of y_j at [m + j].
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

  // Stores the pair of `move`, with y scaled by `factor`, and projects in the same pass. The slot is at most pairs().
  kernels::PairProducts store_and_project(size_t slot, const Move& move, double factor,
                                          std::span<const double* const> vectors, Vector out);
  // Writes [S Y]' v for each of one or three Buffers v, one after another.
  void project(std::span<const double* const> vectors, Vector out) { sweep(nullptr, vectors, out); }

  // Computes out = alpha v + [S Y] weights in one pass, and returns v . out.
  double expand(const double* weights, double alpha, const Buffer& v, Buffer& out) const;

  // Writes row i of [S Y].
  void row(size_t i, Vector out) const;

 private:
  kernels::PairProducts sweep(const kernels::NewPair* pair, std::span<const double* const> vectors, Vector out);

  size_t dimension_;
  Workers& workers_;
  Buffer storage_;
  kernels::Panels panels_;
  kernels::Chunks chunks_;
  // Each chunk has its own scratch space for the kernel, and its own partial sums of the projections.
  size_t scratch_size_;
  size_t partial_size_;
  Buffer scratch_;
  Buffer partials_;
};

}  // namespace thw
