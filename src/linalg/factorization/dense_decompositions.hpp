// These are the dense QR, singular value and symmetric eigenvalue decompositions, on arrays that the caller owns.
#pragma once

#include "linalg/triangular.hpp"

namespace thw {

// Computes A = QR by Householder reflections without pivoting, in place on a column-major array of any shape. R is left
// in the upper triangle, and the reflections below it.
void triangularize(size_t rows, size_t cols, double* a);

// Computes A = U diag(singular_values) V', with descending values. With k = min(rows, cols), `u` is rows by k and `vt`
// is k by cols; all arrays are column-major. It destroys `a`, and refuses one that is not finite.
void thin_svd(size_t rows, size_t cols, double* a, double* u, double* singular_values, double* vt);

// Computes A = V diag(eigenvalues) V', with ascending eigenvalues. The columns of V overwrite the whole square array of
// `a`. It refuses a matrix that is not finite.
void symmetric_eigen(UpperTriangle a, Vector eigenvalues);

}  // namespace thw
