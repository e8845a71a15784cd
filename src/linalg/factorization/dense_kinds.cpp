// These are the dense triangular kinds of factorization: Cholesky, LDL', LU and QR.
#include <numeric>

#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {
namespace {

// The factors are A = R'R.
class Cholesky final : public TriangularFactorization {
  void factor(const MatrixPtr& matrix) override {
    r_ = dense_copy(*matrix);
    const UpperTriangle r{r_.data(), rows(), rows()};
    if (const size_t row = factor_cholesky(r); row < rows()) fail_indefinite(row);
    determinant_ = {};
    for (size_t j = 0; j < rows(); ++j) {
      determinant_.log_magnitude += 2 * std::log(r.at(j, j));
      std::fill_n(&r.at(j, j) + 1, rows() - j - 1, 0.0);
    }
    if (!is_nonsingular(*matrix)) fail_singular();
  }

  void apply_inverse(Vector x, bool /*transposed*/) override {
    const lapack_int n = lapack_size(rows());
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'U', n, lapack_size(x.size() / rows()), r_.data(), n, x.data(), n);
  }

  std::vector<Field> factor_fields() override { return {array_field("r", r_)}; }

  Buffer r_;
};

// This kind accepts a singular matrix, so that its inertia can be read, but refuses to solve with it.
class Ldlt final : public TriangularFactorization {
  void factor(const MatrixPtr& matrix) override {
    if (!ldlt_) ldlt_ = std::make_unique<DenseLdlt>(rows());
    copy_to_dense(*matrix, Layout::kColumnMajor, {ldlt_->matrix().values, rows() * rows()});
    ldlt_->factor();
    inertia_ = ldlt_->inertia();
    condition_ = kInfinity;
    is_nonsingular_ = inertia_.zero == 0 && is_nonsingular(*matrix);
    if (!is_nonsingular_) count_rounding_as_zero(*matrix);
    determinant_ = inertia_.zero == 0 ? ldlt_->determinant() : Determinant{-kInfinity, 0};
  }

  // In the equilibrated matrix a pivot is a sum of n terms of size 1, each rounded a few times. A pivot within that
  // error counts as zero.
  void count_rounding_as_zero(const Matrix& matrix) {
    Buffer scales(rows());
    Buffer same_scales(rows());
    equilibrate(matrix, scales, same_scales);
    const std::vector<double> pivots = ldlt_->pivots_by_row();
    const double rounding = 16 * rank_tolerance();
    inertia_ = {};
    for (size_t i = 0; i < rows(); ++i) inertia_.count(scales[i] * pivots[i] * scales[i], rounding);
  }

  void apply_inverse(Vector x, bool /*transposed*/) override { ldlt_->solve(x); }

  void solve_columns(Vector b, Vector x) override {
    if (!is_nonsingular_) fail_singular();
    TriangularFactorization::solve_columns(b, x);
  }

  std::vector<Field> factor_fields() override { return inertia_fields(inertia_); }

  std::unique_ptr<DenseLdlt> ldlt_;
  Inertia inertia_;
  bool is_nonsingular_ = false;
};

// The factors are A[permutation, :] = L U.
class Lu final : public TriangularFactorization {
  void factor(const MatrixPtr& matrix) override {
    const lapack_int n = lapack_size(rows());
    lu_ = dense_copy(*matrix);
    swaps_.resize(rows());
    condition_ = kInfinity;
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, lu_.data(), n, swaps_.data()) != 0 || !is_nonsingular(*matrix))
      fail_singular();
    determinant_ = {};
    for (size_t j = 0; j < rows(); ++j) determinant_.multiply((swapped_with(j) == j ? 1 : -1) * lu_[j * (rows() + 1)]);
  }

  size_t swapped_with(size_t row) const { return static_cast<size_t>(swaps_[row] - 1); }

  void apply_inverse(Vector x, bool transposed) override {
    const lapack_int n = lapack_size(rows());
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, transposed ? 'T' : 'N', n, lapack_size(x.size() / rows()), lu_.data(), n,
                        swaps_.data(), x.data(), n);
  }

  void write_triangle(bool lower, Vector out) const {
    for (size_t j = 0, k = 0; j < rows(); ++j) {
      for (size_t i = 0; i < rows(); ++i, ++k) out[k] = (i > j) == lower ? lu_[k] : i == j ? 1 : 0;
    }
  }

  void write_permutation(Vector out) const {
    std::iota(out.begin(), out.end(), 0.0);
    for (size_t i = 0; i < rows(); ++i) std::swap(out[i], out[swapped_with(i)]);
  }

  std::vector<Field> factor_fields() override {
    return {array_field("l", lu_.size(), [this](Vector out) { write_triangle(true, out); }),
            array_field("u", lu_.size(), [this](Vector out) { write_triangle(false, out); }),
            array_field("permutation", rows(), [this](Vector out) { write_permutation(out); })};
  }

  Buffer lu_;
  std::vector<lapack_int> swaps_;
};

// This is the QR factorization with column pivoting, A[:, permutation] = Q R, in which the diagonal of R decreases in
// magnitude. If the rank is below the number of columns, the leading rows of R are reduced further to [T 0] Z. That
// complete orthogonal decomposition gives the minimum-norm least-squares solution.
class PivotedQr final : public Factorization {
  size_t steps() const { return std::min(rows(), cols()); }
  lapack_int m() const { return lapack_size(rows()); }
  lapack_int n() const { return lapack_size(cols()); }

  void factor(const MatrixPtr& matrix) override {
    qr_ = dense_copy(*matrix);
    q_tau_ = Buffer(steps());
    columns_.assign(cols(), 0);
    with_workspace([&](double* work, lapack_int length) {
      return LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, m(), n(), qr_.data(), m(), columns_.data(), q_tau_.data(), work,
                                 length);
    });
    if (!(kernels::max_norm(qr_) < kInfinity)) fail(ErrorCode::kNumerical, "the factors overflow; scale the matrix");
    rank_ = 0;
    while (rank_ < steps() && std::abs(qr_[rank_ * (rows() + 1)]) > rank_tolerance() * std::abs(qr_[0])) ++rank_;
    tz_ = Buffer(rank_ * cols());
    write_r(rank_, tz_);
    if (rank_ == 0 || rank_ == cols()) return;
    z_tau_ = Buffer(rank_);
    const lapack_int r = lapack_size(rank_);
    with_workspace([&](double* work, lapack_int length) {
      return LAPACKE_dtzrzf_work(LAPACK_COL_MAJOR, r, n(), tz_.data(), r, z_tau_.data(), work, length);
    });
  }

  void solve_columns(Vector b, Vector x) override {
    kernels::fill(0, x);
    if (rank_ == 0) return;
    const size_t count = b.size() / rows();
    const lapack_int k = lapack_size(count);
    const lapack_int r = lapack_size(rank_);
    with_workspace([&](double* work, lapack_int length) {
      return LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'T', m(), k, r, qr_.data(), m(), q_tau_.data(), b.data(), m(),
                                 work, length);
    });
    Buffer y(x.size());
    for (size_t c = 0; c < count; ++c) std::copy_n(&b[c * rows()], rank_, &y[c * cols()]);
    LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'U', 'N', 'N', r, k, tz_.data(), r, y.data(), n());
    if (rank_ < cols()) {
      with_workspace([&](double* work, lapack_int length) {
        return LAPACKE_dormrz_work(LAPACK_COL_MAJOR, 'L', 'T', n(), k, r, n() - r, tz_.data(), r, z_tau_.data(),
                                   y.data(), n(), work, length);
      });
    }
    for (size_t c = 0; c < count; ++c) {
      for (size_t j = 0; j < cols(); ++j) x[c * cols() + columns_[j] - 1] = y[c * cols() + j];
    }
  }

  void write_r(size_t height, Vector out) const {
    for (size_t j = 0; j < cols(); ++j) {
      for (size_t i = 0; i < height; ++i) out[j * height + i] = i <= j ? qr_[j * rows() + i] : 0;
    }
  }

  void write_q(Vector out) const {
    std::copy_n(qr_.data(), out.size(), out.begin());
    const lapack_int k = lapack_size(steps());
    with_workspace([&](double* work, lapack_int length) {
      return LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, m(), k, k, out.data(), m(), q_tau_.data(), work, length);
    });
  }

  // Estimates the condition number of the triangle that has the singular values of A.
  double condition() const {
    if (rank_ < steps()) return kInfinity;
    Buffer work(3 * rank_);
    std::vector<lapack_int> integers(rank_);
    double reciprocal = 0;
    const lapack_int r = lapack_size(rank_);
    LAPACKE_dtrcon_work(LAPACK_COL_MAJOR, '1', 'U', 'N', r, tz_.data(), r, &reciprocal, work.data(), integers.data());
    return 1 / reciprocal;
  }

  std::vector<Field> fields() override {
    return {integer_field("rank", rank_), real_field("condition", [this] { return condition(); }),
            array_field("q", rows() * steps(), [this](Vector out) { write_q(out); }),
            array_field("r", steps() * cols(), [this](Vector out) { write_r(steps(), out); }),
            array_field("permutation", cols(), [this](Vector out) {
              for (size_t j = 0; j < cols(); ++j) out[j] = columns_[j] - 1;
            })};
  }

  // Each factor is stored as LAPACK leaves it, with the vectors and the scalars tau of its Householder reflections.
  Buffer qr_;
  Buffer q_tau_;
  Buffer tz_;
  Buffer z_tau_;
  // LAPACK numbers the columns from 1.
  std::vector<lapack_int> columns_;
  size_t rank_ = 0;
};

}  // namespace

std::vector<FactorizationKind> dense_kinds() {
  using enum FactorizationKind::Shape;
  return {{"cholesky", kSymmetric, make_kind<Cholesky>},
          {"ldlt", kSymmetric, make_kind<Ldlt>},
          {"lu", kSquare, make_kind<Lu>},
          {"qr", kAny, make_kind<PivotedQr>}};
}

}  // namespace thw
