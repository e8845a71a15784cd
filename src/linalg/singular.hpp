// These routines find singular values and vectors of a column-major array.
#pragma once

#include "base/buffer.hpp"
#include "linalg/dense_block.hpp"

namespace thw {

// This owns the thin singular value decomposition A = U diag(values) V', with descending values.
class ThinSvd {
 public:
  ThinSvd(size_t rows, size_t cols, Buffer&& a);
  ThinSvd(size_t rows, size_t cols, ConstVector a) : ThinSvd(rows, cols, Buffer(a)) {}

  Vector values() { return values_; }
  // These return the leading columns of U and the leading rows of V'.
  DenseBlock u(size_t rank) const { return block_of(u_, rows_, rank); }
  DenseBlock vt(size_t rank) const { return block_of(vt_, values_.size(), cols_).part({0, rank}, {0, cols_}); }
  // Writes U diag(values) V' from the leading `max_rank` values. The caller may have changed them, if they are still
  // descending and nonnegative.
  void rebuild(Vector out, size_t max_rank = SIZE_MAX) const;

 private:
  size_t rows_;
  size_t cols_;
  Buffer values_;
  Buffer u_;
  Buffer vt_;
};

// `left` and `right` are unit vectors with left'A right = value.
struct SingularPair {
  Buffer left;
  Buffer right;
  double value = 0;
};

// Finds the pair of the largest singular value, by the restarted Lanczos iteration on the smaller of A'A and AA'. If
// the array is mostly zeros, a product reads only its nonzeros.
SingularPair top_singular_pair(size_t rows, size_t cols, ConstVector a);

}  // namespace thw
