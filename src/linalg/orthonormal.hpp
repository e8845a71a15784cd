// These routines orthonormalize the columns of a tall matrix by level-3 products with its Gram matrix, as in
// CholeskyQR. A pass is repeated while the Gram matrix is ill conditioned.
#pragma once

#include "linalg/square.hpp"

namespace thw {

// Replaces A by A M. For the polar factor M is (A'A)^-1/2, and for the Q of QR it is the inverse of the Cholesky factor
// of A'A.
class Orthonormalizer {
 public:
  enum Form { kPolar, kQr };

  Orthonormalizer(size_t cols, Form form);

  // Returns false if the columns are dependent to half the working precision.
  bool apply(DenseBlock a);
  // Returns the M of the last call.
  DenseBlock factor() const { return factor_; }

 private:
  // Each of these two writes `pass_` from `gram_`, and returns a bound on the condition number of `gram_`, or infinity.
  double invert_cholesky();
  double invert_root();
  void iterate_inverse_root();
  void multiply_in_place(DenseBlock a, DenseBlock by);

  Form form_;
  Square gram_;
  Square pass_;
  Square factor_;
  Square work_;
  Buffer strip_;
};

// Returns the largest magnitude in A'A - I.
double orthonormality_error(DenseBlock a);

// Replaces any A by the nearest matrix with orthonormal columns, and returns its rank. Unless the rank is full, the
// entries are lost.
size_t replace_by_polar_factor(DenseBlock a);

bool has_negative_determinant(DenseBlock square);

}  // namespace thw
