// The Cholesky factorization A = R'R, in place, the operations of its factor, and those of A. Nothing here allocates.
#pragma once

#include <algorithm>

#include "base/types.hpp"

namespace thw {

// The upper triangle of a column-major square array; the strict lower triangle is neither read nor written.
struct UpperTriangle {
  double* values;
  size_t order;
  size_t stride;

  double& at(size_t row, size_t col) const { return values[col * stride + row]; }
  // The entries of a column above the diagonal.
  Vector above(size_t col) const { return {values + col * stride, col}; }
  void clear() const {
    for (size_t col = 0; col < order; ++col) std::fill_n(values + col * stride, col + 1, 0.0);
  }
};

// Replaces A by R. Returns the order if A is positive definite, else the first column without a positive finite pivot.
size_t factor_cholesky(UpperTriangle a);

// x = R^-1 x
void solve_upper(UpperTriangle r, Vector x);
// x = R^-T x
void solve_upper_transposed(UpperTriangle r, Vector x);
// x = R x
void multiply_upper(UpperTriangle r, Vector x);

// out = A x, for the symmetric matrix that has this upper triangle.
void multiply_symmetric(UpperTriangle a, ConstVector x, Vector out);

// A += u v' + v u'
void add_symmetric_product(UpperTriangle a, ConstVector u, ConstVector v);

// Copies the upper triangle to the lower one.
void mirror(UpperTriangle a);

// Replaces R by (R'R)^-1, in both triangles.
void invert_from_cholesky(UpperTriangle r);

// out = a b, for square column-major arrays of this order.
void multiply_square(size_t order, const double* a, const double* b, double* out);

}  // namespace thw
