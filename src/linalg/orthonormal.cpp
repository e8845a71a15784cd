#include "linalg/orthonormal.hpp"

#include <cmath>
#include <vector>

#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/factorization/lapack-inl.hpp"
#include "linalg/singular.hpp"

namespace thw {
namespace {

// One pass leaves an error of epsilon times the condition number of the Gram matrix. Above this number another pass
// follows.
constexpr double kOnePassCondition = 16;
// Above this condition number of the Gram matrix the columns count as dependent.
constexpr double kSingularCondition = 1e14;
// A strip of rows has about this many entries, so that it stays in the second-level cache.
constexpr size_t kStripEntries = 16384;

size_t strip_rows(size_t cols) { return std::max<size_t>(kStripEntries / cols, 64); }

double distance_from_identity(DenseBlock a) {
  double sum = 0;
  for (size_t j = 0; j < a.cols; ++j) {
    for (size_t i = 0; i < a.rows; ++i) sum += std::pow(a.at(i, j) - (i == j ? 1 : 0), 2);
  }
  return std::sqrt(sum);
}

}  // namespace

Orthonormalizer::Orthonormalizer(size_t cols, Form form)
    : form_(form), gram_(cols), pass_(cols), factor_(cols), work_(cols), strip_(strip_rows(cols) * cols) {}

bool Orthonormalizer::apply(DenseBlock a) {
  for (int pass = 0; pass < 3; ++pass) {
    multiply(1, a.transpose(), a, 0, gram_);
    if (!(kernels::max_norm(gram_.entries()) < kInfinity)) return false;
    const double condition = form_ == kQr ? invert_cholesky() : invert_root();
    if (!(condition < kSingularCondition)) return false;
    multiply_in_place(a, pass_);
    pass == 0 ? factor_.assign(pass_.entries()) : multiply_in_place(factor_, pass_);
    if (condition <= kOnePassCondition) return true;
  }
  return true;
}

void Orthonormalizer::multiply_in_place(DenseBlock a, DenseBlock by) {
  for (size_t first = 0; first < a.rows; first += strip_rows(a.cols)) {
    const DenseBlock part = a.part({first, std::min(a.rows, first + strip_rows(a.cols))}, {0, a.cols});
    const DenseBlock copy = block_of(strip_, part.rows, part.cols);
    for (size_t j = 0; j < a.cols; ++j) kernels::scale(1, part.column(j), copy.column(j));
    multiply(1, copy, by, 0, part);
  }
}

double Orthonormalizer::invert_cholesky() {
  const size_t order = gram_.cols;
  // Within 0.8 of I the eigenvalues lie in (0.2, 1.8), so the condition number is below 9.
  const bool is_near = distance_from_identity(gram_) < 0.8;
  if (factor_cholesky(gram_.upper()) < order) return kInfinity;
  for (size_t j = 0; j < order; ++j) std::fill_n(&gram_.at(j, j) + 1, order - j - 1, 0.0);
  pass_.assign(gram_.entries());
  LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', lapack_size(order), pass_.values, lapack_stride(order));
  return is_near ? 9 : std::pow(kernels::norm(gram_.entries()) * kernels::norm(pass_.entries()), 2);
}

double Orthonormalizer::invert_root() {
  // Within 0.4 of I the Newton-Schulz iteration converges quickly, and the condition number is below 3.
  if (distance_from_identity(gram_) < 0.4) {
    iterate_inverse_root();
    return 3;
  }
  const size_t order = gram_.cols;
  const Vector eigenvalues = strip_.part({0, order});
  symmetric_eigen(gram_.upper(), eigenvalues);
  if (!(eigenvalues[0] > 0)) return kInfinity;
  for (size_t j = 0; j < order; ++j) kernels::scale(1 / std::sqrt(eigenvalues[j]), gram_.column(j), work_.column(j));
  multiply(1, work_, gram_.transpose(), 0, pass_);
  return eigenvalues.back() / eigenvalues[0];
}

// This is the Newton-Schulz iteration: the factor (3 I - G) / 2 takes a Gram matrix G = I + E to I - 3 E^2 / 4 + E^3 /
// 4.
void Orthonormalizer::iterate_inverse_root() {
  for (bool first = true;; first = false) {
    const bool is_last = distance_from_identity(gram_) < 1e-8;
    kernels::scale(-0.5, gram_.entries(), work_.entries());
    for (size_t j = 0; j < gram_.cols; ++j) work_.at(j, j) += 1.5;
    first ? pass_.assign(work_.entries()) : multiply_in_place(pass_, work_);
    if (is_last) return;
    multiply_in_place(gram_, work_);
    multiply_in_place(gram_, work_);
    symmetrize(gram_);
  }
}

double orthonormality_error(DenseBlock a) {
  const Square product(a.cols);
  multiply(1, a.transpose(), a, 0, product);
  for (size_t j = 0; j < a.cols; ++j) product.at(j, j) -= 1;
  const double error = kernels::max_norm(product.entries());
  return std::isnan(error) ? kInfinity : error;
}

size_t replace_by_polar_factor(DenseBlock a) {
  const Vector entries(a.values, a.rows * a.cols);
  const double size = kernels::max_norm(entries);
  if (size == 0) return 0;
  if (size > 1e100 || size < 1e-100) {
    for (double& entry : entries) entry /= size;
  }
  Orthonormalizer orthonormalizer(a.cols, Orthonormalizer::kPolar);
  Buffer original(entries);
  // The Gram matrix squares the condition number, so its result is kept only where that number is small.
  if (orthonormalizer.apply(a)) {
    const double stretch = kernels::norm(original) * kernels::norm({orthonormalizer.factor().values, a.cols * a.cols});
    if (stretch < 10 * static_cast<double>(a.cols)) return a.cols;
  }
  ThinSvd svd(a.rows, a.cols, std::move(original));
  const ConstVector values = svd.values();
  multiply(1, svd.u(a.cols), svd.vt(a.cols), 0, a);
  const double floor = 8 * kEpsilon * static_cast<double>(a.rows) * values[0];
  return static_cast<size_t>(std::count_if(values.begin(), values.end(), [&](double value) { return value > floor; }));
}

bool has_negative_determinant(DenseBlock square) {
  Square lu(square.cols);
  lu.assign({square.values, square.rows * square.cols});
  std::vector<lapack_int> pivots(lu.cols);
  LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, lapack_size(lu.rows), lapack_size(lu.cols), lu.values, lapack_stride(lu.rows),
                      pivots.data());
  bool negative = false;
  for (size_t j = 0; j < lu.cols; ++j) negative ^= (lu.at(j, j) < 0) != (pivots[j] != lapack_size(j + 1));
  return negative;
}

}  // namespace thw
