#include "linalg/dense_block.hpp"

#include <cblas.h>

#include <utility>

#include "base/interrupts.hpp"

namespace thw {
namespace {

// Multiplications are divided by this before they count toward a check for interrupts. Thus only a product that takes a
// good part of a second is interrupted, since its caller has to start over.
constexpr double kLevel3Gain = 4000;

int blas(size_t size) { return static_cast<int>(size); }
int leading(size_t stride) { return blas(std::max<size_t>(stride, 1)); }
CBLAS_TRANSPOSE form(const DenseBlock& a) { return a.transposed ? CblasTrans : CblasNoTrans; }
size_t inner_size(const DenseBlock& left) { return left.transposed ? left.rows : left.cols; }

// Returns these rows of the operand that `a` stands for, which may be a transpose.
DenseBlock rows_of(const DenseBlock& a, Range rows) {
  return a.transposed ? a.part({0, a.rows}, rows).transpose() : a.part(rows, {0, a.cols});
}
DenseBlock columns_of(const DenseBlock& a, Range cols) { return rows_of(a.transpose(), cols).transpose(); }

// Narrower strips waste less beside the diagonal, and pack the left operand more often.
size_t strip_width(size_t cols) { return std::clamp<size_t>(round_up(cols / 6, 16), 48, 384); }

}  // namespace

void DenseBlock::clear() const {
  if (stride == rows) return void(std::fill_n(values, rows * cols, 0.0));
  for (size_t col = 0; col < cols; ++col) std::fill_n(values + col * stride, rows, 0.0);
}

// A long product is split by columns, with checks for interrupts between the parts.
void multiply(double alpha, DenseBlock a, DenseBlock b, double beta, DenseBlock out) {
  constexpr size_t kMostMultiplications = 4'000'000'000;
  constexpr size_t kNarrowest = 256;
  const size_t per_column = out.rows * inner_size(a);
  if (out.cols >= 2 * kNarrowest && per_column * out.cols > kMostMultiplications) {
    for (const Range cols : {Range{0, out.cols / 2}, Range{out.cols / 2, out.cols}}) {
      check_interrupts();
      multiply(alpha, a, columns_of(b, cols), beta, out.part({0, out.rows}, cols));
    }
    return;
  }
  cblas_dgemm(CblasColMajor, form(a), form(b), blas(out.rows), blas(out.cols), blas(inner_size(a)), alpha, a.values,
              leading(a.stride), b.values, leading(b.stride), beta, out.values, leading(out.stride));
}

void multiply_into_upper(double alpha, DenseBlock a, DenseBlock b, double beta, DenseBlock out) {
  const size_t width = strip_width(out.cols);
  InterruptPacer pacer;
  for (size_t first = 0; first < out.cols; first += width) {
    const Range cols{first, std::min(out.cols, first + width)};
    pacer.count(static_cast<double>(cols.end * width * inner_size(a)) / kLevel3Gain);
    multiply(alpha, rows_of(a, {0, cols.end}), columns_of(b, cols), beta, out.part({0, cols.end}, cols));
  }
}

void multiply_into_lower(double alpha, DenseBlock a, DenseBlock b, double beta, DenseBlock out) {
  const size_t width = strip_width(out.rows);
  for (size_t first = 0; first < out.cols; first += width) {
    const Range cols{first, std::min(out.cols, first + width)};
    multiply(alpha, rows_of(a, {first, out.rows}), columns_of(b, cols), beta, out.part({first, out.rows}, cols));
  }
}

void multiply_vector(double alpha, DenseBlock a, const double* x, double beta, double* out) {
  cblas_dgemv(CblasColMajor, form(a), blas(a.rows), blas(a.cols), alpha, a.values, leading(a.stride), x, 1, beta, out,
              1);
}

void gram(DenseBlock a, UpperTriangle out) {
  check_time_for(static_cast<double>(a.rows * a.cols * out.order));
  cblas_dsyrk(CblasColMajor, CblasUpper, form(a.transpose()), blas(out.order), blas(inner_size(a.transpose())), 1,
              a.values, leading(a.stride), 0, out.values, leading(out.stride));
}

void symmetric_product(DenseBlock a, DenseBlock b, UpperTriangle out) {
  check_time_for(static_cast<double>(2 * a.rows * a.cols * out.order));
  cblas_dsyr2k(CblasColMajor, CblasUpper, CblasNoTrans, blas(out.order), blas(a.cols), 1, a.values, leading(a.stride),
               b.values, leading(b.stride), 0, out.values, leading(out.stride));
}

void multiply_by_upper(DenseBlock a, UpperTriangle r) {
  check_time_for(static_cast<double>(a.rows * a.cols * r.order));
  cblas_dtrmm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, blas(a.rows), blas(a.cols), 1,
              r.values, leading(r.stride), a.values, leading(a.stride));
}

void divide_by_unit_lower(DenseBlock a, DenseBlock l) {
  cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasUnit, blas(a.rows), blas(a.cols), 1, l.values,
              leading(l.stride), a.values, leading(a.stride));
}

void transpose_in_place(DenseBlock a) {
  constexpr size_t kTile = 16;
  for (size_t first = 0; first < a.cols; first += kTile) {
    const size_t last = std::min(a.cols, first + kTile);
    for (size_t i = 0; i < last; ++i) {
      for (size_t j = std::max(first, i + 1); j < last; ++j) std::swap(a.at(i, j), a.at(j, i));
    }
  }
}

}  // namespace thw
