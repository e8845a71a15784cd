// This is the incomplete Cholesky factorization without fill, IC(0). It finds M = L D L', where L has the pattern of
// A's lower triangle and M equals A + shift diag(A) on that pattern.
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
    // This is L by rows, without the entries L[i, i - 1].
    Compressed lower;
    // These are the entries L[i, i - 1], followed by a 0.
    Buffer adjacent;
    Buffer inverse_pivots;
  };

  // Returns the number of multiplications in one attempt to factor.
  static double work(const Compressed& symmetric);

  // `symmetric` has both triangles and the positive `diagonal`. `check` is called regularly to check for interrupts,
  // and may throw.
  IncompleteCholesky(const Compressed& symmetric, ConstVector diagonal, FunctionRef<void()> check);

  double shift() const { return shift_; }

  // Computes z = M^-1 r, and returns r'z.
  double solve(ConstVector r, Vector z);
  // Gives up the factors to a caller that does its own solves.
  Factors release() { return {std::move(lower_), std::move(adjacent_), std::move(inverse_pivots_)}; }

 private:
  bool factor(const Compressed& symmetric, ConstVector diagonal, FunctionRef<void()> check);

  Compressed lower_;
  // This is the transpose of `lower_`, which the first solve builds.
  Compressed upper_;
  Buffer adjacent_;
  Buffer inverse_pivots_;
  double shift_ = 0;
};

}  // namespace thw
