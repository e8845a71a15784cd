#include "linalg/matrix.hpp"

#include <algorithm>
#include <cmath>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "kernels/compensated.hpp"
#include "kernels/vector.hpp"
#include "linalg/sparse_matrix.hpp"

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

void copy_diagonal(const Matrix& matrix, Vector out) {
  std::fill(out.begin(), out.end(), 0.0);
  if (const auto* sparse = dynamic_cast<const SparseMatrix*>(&matrix)) {
    for (size_t i = 0; i < out.size(); ++i) out[i] = sparse->by_rows().at(i, i);
    return;
    return;
  }
  matrix.for_each_entry([&](size_t row, size_t col, double value) {
    if (row == col) out[row] = value;
  });
}

bool is_diagonally_dominant(const Matrix& matrix) {
  if (!matrix.has_entries()) return false;
  Buffer margins(matrix.rows());
  matrix.for_each_entry([&](size_t row, size_t col, double value) {
    margins[row] += row == col ? value * (1 + 16 * kEpsilon) : -std::abs(value);
  });
  return std::all_of(margins.begin(), margins.end(), [](double margin) { return margin > 0; });
}

void accurate_residual(const Matrix& matrix, ConstVector x, ConstVector b, Vector out) {
  if (!matrix.has_entries()) {
    matrix.multiply(x, out);
    kernels::add_scaled(b, -1, out, out);
  } else if (const auto* sparse = dynamic_cast<const SparseMatrix*>(&matrix)) {
    kernels::subtract_lines(sparse->by_rows().view(), x.data(), b.data(), out.data());
  } else {
    std::vector<kernels::CompensatedSum> sums(b.begin(), b.end());
    matrix.for_each_entry([&](size_t row, size_t col, double value) { sums[row].add_product(-value, x[col]); });
    for (size_t i = 0; i < out.size(); ++i) out[i] = sums[i].rounded();
  }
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
