// M = L D L', where L has the pattern of A's lower triangle and M equals A + shift diag(A) on that pattern.
//
// Such an M need not exist for a positive definite A, but it does once the shift makes the diagonal dominant:
// Manteuffel, "An incomplete factorization technique for positive definite linear systems" (1980).
#pragma once

#include "base/buffer.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

class IncompleteCholesky {
 public:
  struct Factors {
    Compressed lower;  // L by rows, without the entries L[i, i - 1]
    Buffer adjacent;   // those entries, and a last 0
    Buffer inverse_pivots;
  };

  // The multiplications of one attempt to factor.
  static double work(const Compressed& symmetric);

  // `symmetric` has both triangles and the positive `diagonal`. `poll` is called now and then, and may throw.
  IncompleteCholesky(const Compressed& symmetric, ConstVector diagonal, FunctionRef<void()> poll);

  double shift() const { return shift_; }

  // z = M^-1 r. Returns r'z.
  double solve(ConstVector r, Vector z);
  // For a caller that solves by itself from now on.
  Factors release() { return {std::move(lower_), std::move(adjacent_), std::move(inverse_pivots_)}; }

 private:
  bool factor(const Compressed& symmetric, ConstVector diagonal, FunctionRef<void()> poll);

  Compressed lower_;
  Compressed upper_;  // the transpose of lower_, from the first solve on
  Buffer adjacent_;
  Buffer inverse_pivots_;
  double shift_ = 0;
};

}  // namespace thw
