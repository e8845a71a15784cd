#include "linalg/factorization/kinds.hpp"

#include <array>
#include <cmath>

#include "linalg/factorization/lapack-inl.hpp"

namespace thw {

// This is Ruiz's iteration. Each sweep halves the remaining exponents, and a double has fewer than 2^12 of them.
void equilibrate(const Matrix& matrix, Vector row_scales, Vector col_scales) {
  constexpr int kSweeps = 12;
  kernels::fill(1, row_scales);
  kernels::fill(1, col_scales);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    Buffer row_largest(matrix.rows());
    Buffer col_largest(matrix.cols());
    matrix.for_each_entry([&](size_t row, size_t col, double value) {
      const double magnitude = row_scales[row] * std::abs(value) * col_scales[col];
      row_largest[row] = std::max(row_largest[row], magnitude);
      col_largest[col] = std::max(col_largest[col], magnitude);
    });
    for (size_t i = 0; i < matrix.rows(); ++i) row_scales[i] /= row_largest[i] > 0 ? std::sqrt(row_largest[i]) : 1;
    for (size_t j = 0; j < matrix.cols(); ++j) col_scales[j] /= col_largest[j] > 0 ? std::sqrt(col_largest[j]) : 1;
  }
}

// Estimates |B|_1 |B^-1|_1 for B = R A C. LAPACK's estimator finds the second norm from a few products with B^-1 and
// its transpose.
double TriangularFactorization::scaled_condition(const Matrix& matrix, ConstVector row_scales, ConstVector col_scales) {
  Buffer column_sums(cols());
  matrix.for_each_entry([&](size_t row, size_t col, double value) {
    column_sums[col] += row_scales[row] * std::abs(value) * col_scales[col];
  });
  Buffer x(cols());
  Buffer work(cols());
  std::vector<lapack_int> signs(cols());
  std::array<lapack_int, 3> saved{};
  double inverse_norm = 0;
  for (lapack_int request = 0;;) {
    LAPACKE_dlacn2_work(lapack_size(cols()), work.data(), x.data(), signs.data(), &inverse_norm, &request,
                        saved.data());
    if (request == 0) return kernels::max_norm(column_sums) * inverse_norm;
    const bool transposed = request == 2;
    for (size_t i = 0; i < x.size(); ++i) x[i] /= (transposed ? col_scales : row_scales)[i];
    apply_inverse(x, transposed);
    for (size_t i = 0; i < x.size(); ++i) x[i] /= (transposed ? row_scales : col_scales)[i];
    if (!(kernels::max_norm(x) < kInfinity)) return kInfinity;
  }
}

bool TriangularFactorization::is_nonsingular(const Matrix& matrix) {
  Buffer row_scales(rows());
  row_scales.fill(1);
  condition_ = scaled_condition(matrix, row_scales, row_scales);
  if (condition_ * kEpsilon < 1) return true;
  Buffer col_scales(cols());
  equilibrate(matrix, row_scales, col_scales);
  return scaled_condition(matrix, row_scales, col_scales) * kEpsilon < 1;
}

void TriangularFactorization::fail_singular() const {
  fail(ErrorCode::kNumerical, "the matrix is singular{}; qr, sparse-qr and svd give a least-squares solution",
       condition_ < kInfinity ? fmt::format(" to working precision (its condition number is about {:.1e})", condition_)
                              : "");
}

void TriangularFactorization::fail_indefinite(size_t row) {
  fail(ErrorCode::kNumerical,
       "the matrix is not positive definite: the pivot of row {} is not positive; ldlt, sparse-ldlt, lu and "
       "sparse-lu take an indefinite one",
       row);
}

void TriangularFactorization::solve_columns(Vector b, Vector x) {
  apply_inverse(b, false);
  std::copy(b.begin(), b.end(), x.begin());
}

std::vector<Field> TriangularFactorization::fields() {
  std::vector<Field> all = factor_fields();
  all.insert(all.begin(), {real_field("log_determinant", [this] { return determinant_.log_magnitude; }),
                           integer_field("determinant_sign", determinant_.sign),
                           real_field("condition", [this] { return condition_; })});
  return all;
}

Buffer dense_copy(const Matrix& matrix) {
  Buffer values(checked_product(matrix.rows(), matrix.cols()));
  copy_to_dense(matrix, Layout::kColumnMajor, values);
  return values;
}

}  // namespace thw
