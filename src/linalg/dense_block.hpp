// These are level-3 BLAS operations on blocks of column-major arrays. Nothing here allocates.
#pragma once

#include "linalg/triangular.hpp"

namespace thw {

struct DenseBlock {
  double* values = nullptr;
  size_t rows = 0;
  size_t cols = 0;
  size_t stride = 0;
  // Only an operand of a product may be transposed. `rows` and `cols` remain those of the storage.
  bool transposed = false;

  double& at(size_t row, size_t col) const { return values[col * stride + row]; }
  Vector column(size_t col) const { return {values + col * stride, rows}; }
  DenseBlock part(Range of_rows, Range of_cols) const {
    return {values + of_cols.begin * stride + of_rows.begin, of_rows.size(), of_cols.size(), stride};
  }
  DenseBlock transpose() const { return {values, rows, cols, stride, !transposed}; }
  UpperTriangle upper() const { return {values, cols, stride}; }
  void clear() const;
};

// Returns a block over contiguous values. They may be constant, because the operands of products are only read.
inline DenseBlock block_of(ConstVector values, size_t rows, size_t cols) {
  return {const_cast<double*>(values.data()), rows, cols, rows};
}

// Computes out = alpha a b + beta out.
void multiply(double alpha, DenseBlock a, DenseBlock b, double beta, DenseBlock out);
// These compute the same product where only the upper triangle of `out` is wanted, or only the entries on and below its
// diagonal. Some other entries are overwritten too.
void multiply_into_upper(double alpha, DenseBlock a, DenseBlock b, double beta, DenseBlock out);
void multiply_into_lower(double alpha, DenseBlock a, DenseBlock b, double beta, DenseBlock out);

// Computes out = alpha a x + beta out.
void multiply_vector(double alpha, DenseBlock a, const double* x, double beta, double* out);

// Computes out = a'a.
void gram(DenseBlock a, UpperTriangle out);
// Computes out = a b' + b a'.
void symmetric_product(DenseBlock a, DenseBlock b, UpperTriangle out);

// Computes a = a R.
void multiply_by_upper(DenseBlock a, UpperTriangle r);
// Computes a = a L^-T, where L is the lower triangle of `l` with ones on its diagonal.
void divide_by_unit_lower(DenseBlock a, DenseBlock l);

// The block must be square.
void transpose_in_place(DenseBlock a);

}  // namespace thw
