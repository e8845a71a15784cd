// This header has the dense Cholesky factorization A = R'R, in place, and operations with R and with A. Nothing here
// allocates.
#pragma once

#include <algorithm>

#include "base/types.hpp"

namespace thw {

// This is a view of the upper triangle of a column-major square array. The strict lower triangle is neither read nor
// written.
struct UpperTriangle {
  double* values;
  size_t order;
  size_t stride;

  double& at(size_t row, size_t col) const { return values[col * stride + row]; }
  // Returns the entries of a column above the diagonal.
  Vector above(size_t col) const { return {values + col * stride, col}; }
  void clear() const {
    for (size_t col = 0; col < order; ++col) std::fill_n(values + col * stride, col + 1, 0.0);
  }
};

// Replaces A by R. Returns the order if A is positive definite, else the first column without a positive finite pivot.
size_t factor_cholesky(UpperTriangle a);

// Computes x = R^-1 x.
void solve_upper(UpperTriangle r, Vector x);
// Computes x = R^-T x.
void solve_upper_transposed(UpperTriangle r, Vector x);
// Computes x = R x.
void multiply_upper(UpperTriangle r, Vector x);

// Computes out = A x, for the symmetric matrix that has this upper triangle.
void multiply_symmetric(UpperTriangle a, ConstVector x, Vector out);

// Computes A += u v' + v u'.
void add_symmetric_product(UpperTriangle a, ConstVector u, ConstVector v);

// Copies the upper triangle to the lower one.
void mirror(UpperTriangle a);

// Replaces R by (R'R)^-1, in both triangles.
void invert_from_cholesky(UpperTriangle r);

// Computes out = a b, for square column-major arrays of this order.
void multiply_square(size_t order, const double* a, const double* b, double* out);

}  // namespace thw
