#pragma once

#include "base/buffer.hpp"
#include "kernels/products.hpp"
#include "linalg/matrix.hpp"

namespace thw {

class DenseMatrix final : public Matrix {
 public:
  // Takes ownership of rows x cols values without checking them.
  DenseMatrix(size_t rows, size_t cols, Layout layout, Buffer values);

  // Checks and copies `values`, completing a triangle to the symmetric matrix.
  static MatrixPtr copy(size_t rows, size_t cols, Layout layout, Part part, ConstVector values);
  // Checks `values` and refers to them; they must outlive the matrix.
  static MatrixPtr borrow(size_t rows, size_t cols, Layout layout, ConstVector values);

  double at(size_t row, size_t col) const { return values_[row_major_ ? row * cols() + col : col * rows() + row]; }

  void multiply_rows(Range rows, ConstVector x, Vector out) const override;
  void add_transposed_rows(Range rows, ConstVector weights, Vector out) const override;
  void for_each_entry(EntryVisitor visit) const override;
  size_t shortest_block() const override { return row_major_ ? 16 : 512; }
  void add_gram(ConstVector weights, double* upper, size_t stride) const override;
  double gram_work() const override { return gram_work_of(rows(), cols()); }
  static double gram_work_of(size_t rows, size_t cols);

 private:
  kernels::DenseLines lines(Range block) const;
  void require_valid(Part part, size_t count) const;

  bool row_major_;
  Buffer owned_;
  const double* values_;
};

}  // namespace thw
