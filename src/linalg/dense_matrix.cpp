#include "linalg/dense_matrix.hpp"

#include <cblas.h>

#include <cmath>

#include "base/error.hpp"
#include "base/interrupts.hpp"

namespace thw {
namespace {

// The Gram matrix is accumulated from scaled copies of this many rows at a time.
constexpr size_t kGramBlockRows = 256;

// Level-3 BLAS does about this many multiply-adds while a matrix-vector product reads one entry.
constexpr double kLevel3Speedup = 4;

}  // namespace

DenseMatrix::DenseMatrix(size_t rows, size_t cols, Layout layout, Buffer values)
    : Matrix(rows, cols), row_major_(layout == Layout::kRowMajor), owned_(std::move(values)), values_(owned_.data()) {}

void DenseMatrix::require_valid(Part part, size_t count) const {
  require(count == checked_product(rows(), cols()), "a dense matrix of {} by {} has {} values, not {}", rows(), cols(),
          rows() * cols(), count);
  require_square_for(part, rows(), cols());
  for_each_entry([&](size_t row, size_t col, double value) { require_valid_entry(part, row, col, value); });
}

MatrixPtr DenseMatrix::copy(size_t rows, size_t cols, Layout layout, Part part, ConstVector values) {
  auto matrix = std::make_shared<DenseMatrix>(rows, cols, layout, Buffer());
  matrix->values_ = values.data();
  matrix->require_valid(part, values.size());
  Buffer& owned = matrix->owned_ = Buffer(values);
  matrix->values_ = owned.data();
  if (part == Part::kFull) return matrix;
  // Of each two mirrored entries one is zero, so their sum is the other.
  for (size_t j = 0; j < cols; ++j) {
    for (size_t i = 0; i < j; ++i)
      owned[j * rows + i] = owned[i * rows + j] = owned[j * rows + i] + owned[i * rows + j];
  }
  return matrix;
}

MatrixPtr DenseMatrix::borrow(size_t rows, size_t cols, Layout layout, ConstVector values) {
  auto matrix = std::make_shared<DenseMatrix>(rows, cols, layout, Buffer());
  matrix->values_ = values.data();
  matrix->require_valid(Part::kFull, values.size());
  return matrix;
}

kernels::DenseLines DenseMatrix::lines(Range block) const {
  if (row_major_) return {values_ + block.begin * cols(), block.size(), cols(), cols()};
  return {values_ + block.begin, cols(), block.size(), rows()};
}

void DenseMatrix::multiply_rows(Range rows, ConstVector x, Vector out) const {
  if (row_major_) return kernels::dot_lines(lines(rows), x.data(), out.data());
  std::fill(out.begin(), out.end(), 0.0);
  kernels::add_lines(lines(rows), x.data(), out.data());
}

void DenseMatrix::add_transposed_rows(Range rows, ConstVector weights, Vector out) const {
  const kernels::DenseLines all = lines(rows);
  if (row_major_) return kernels::add_lines(all, weights.data(), out.data());
  constexpr size_t kBatch = 64;
  double dots[kBatch];
  for (size_t first = 0; first < all.count; first += kBatch) {
    const size_t count = std::min(kBatch, all.count - first);
    kernels::dot_lines({all.values + first * all.stride, count, all.length, all.stride}, weights.data(), dots);
    for (size_t j = 0; j < count; ++j) out[first + j] += dots[j];
  }
}

void DenseMatrix::for_each_entry(EntryVisitor visit) const {
  const kernels::DenseLines all = lines({0, rows()});
  for (size_t line = 0; line < all.count; ++line) {
    for (size_t k = 0; k < all.length; ++k) {
      const double value = values_[line * all.stride + k];
      if (value != 0) row_major_ ? visit(line, k, value) : visit(k, line, value);
    }
  }
}

void DenseMatrix::add_gram(ConstVector weights, double* upper, size_t stride) const {
  if (cols() == 0) return;
  const auto n = static_cast<int>(cols());
  InterruptPacer pacer;
  Buffer scaled(std::min(kGramBlockRows, rows()) * cols());
  for (size_t first = 0; first < rows(); first += kGramBlockRows) {
    const size_t count = std::min(kGramBlockRows, rows() - first);
    for (size_t i = 0; i < count; ++i) {
      const double root = std::sqrt(weights[first + i]);
      for (size_t j = 0; j < cols(); ++j) scaled[i * cols() + j] = root * at(first + i, j);
    }
    pacer.count(static_cast<double>(count * cols() * cols()));
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, n, static_cast<int>(count), 1, scaled.data(), n, 1, upper,
                static_cast<int>(stride));
  }
}

double DenseMatrix::gram_work_of(size_t rows, size_t cols) {
  return static_cast<double>(rows * cols) * (2 + static_cast<double>(cols) / (2 * kLevel3Speedup));
}

}  // namespace thw
