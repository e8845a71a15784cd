#include "linalg/matrix.hpp"

#include <algorithm>
#include <cmath>

#include "base/buffer.hpp"
#include "base/error.hpp"

namespace thw {

Matrix::Matrix(size_t rows, size_t cols) : rows_(rows), cols_(cols) { require_valid_shape(rows, cols); }

void require_valid_shape(size_t rows, size_t cols) {
  require(rows <= kLargestDimension && cols <= kLargestDimension,
          "a matrix of {} by {} is too large: each side may be at most {}", rows, cols, kLargestDimension);
}

void Matrix::multiply_transposed(ConstVector x, Vector out) const {
  std::fill(out.begin(), out.end(), 0.0);
  add_transposed_rows({0, rows_}, x, out);
}

void Matrix::add_column_squares(ConstVector weights, Vector out) const {
  for_each_entry([&](size_t row, size_t col, double value) { out[col] += weights[row] * value * value; });
}

void Matrix::add_gram(ConstVector weights, double* upper, size_t stride) const {
  Buffer unit(cols_);
  Buffer column(rows_);
  Buffer product(cols_);
  for (size_t j = 0; j < cols_; ++j) {
    unit[j] = 1;
    multiply(unit, column);
    unit[j] = 0;
    for (size_t i = 0; i < rows_; ++i) column[i] *= weights[i];
    multiply_transposed(column, product);
    for (size_t i = 0; i <= j; ++i) upper[j * stride + i] += product[i];
  }
}

double Matrix::gram_work() const { return 2 * static_cast<double>(cols_) * static_cast<double>(stored_entries()); }

void copy_to_dense(const Matrix& matrix, Layout layout, Vector out) {
  std::fill(out.begin(), out.end(), 0.0);
  matrix.for_each_entry([&](size_t row, size_t col, double value) {
    out[layout == Layout::kRowMajor ? row * matrix.cols() + col : col * matrix.rows() + row] = value;
  });
}

void require_valid_entry(Part part, size_t row, size_t col, double value) {
  require(std::isfinite(value), "the entry in row {}, column {} is {}; every entry must be finite", row, col, value);
  const bool outside = (part == Part::kUpper && row > col) || (part == Part::kLower && row < col);
  require(!outside || value == 0,
          "the entry in row {}, column {} is outside the {} triangle that was declared; give one triangle only, or "
          "declare the full matrix",
          row, col, part == Part::kUpper ? "upper" : "lower");
}

void require_square_for(Part part, size_t rows, size_t cols) {
  require(part == Part::kFull || rows == cols, "a matrix given by one triangle must be square, not {} by {}", rows,
          cols);
}

}  // namespace thw
