// Cholesky, LDL' and LU.
#include <numeric>

#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/factorization/inverse.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {
namespace {

// A = R'R
class Cholesky final : public Inverse {
  void factor(const MatrixPtr& matrix) override {
    r_ = dense_copy(*matrix);
    const UpperTriangle r{r_.data(), rows(), rows()};
    if (const size_t row = factor_cholesky(r); row < rows()) fail_indefinite(row);
    determinant_ = {};
    for (size_t j = 0; j < rows(); ++j) {
      determinant_.log_magnitude += 2 * std::log(r.at(j, j));
      std::fill_n(&r.at(j, j) + 1, rows() - j - 1, 0.0);
    }
    if (!assess(*matrix)) fail_singular();
  }

  void invert(Vector x, bool /*transposed*/) override {
    const lapack_int n = lapack_size(rows());
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'U', n, lapack_size(x.size() / rows()), r_.data(), n, x.data(), n);
  }

  std::vector<Field> fields() override {
    std::vector<Field> all = Inverse::fields();
    all.push_back(array_field("r", r_));
    return all;
  }

  Buffer r_;
};

// It accepts a singular matrix for the sake of the inertia, and refuses to solve with it.
class Ldlt final : public Inverse {
  void factor(const MatrixPtr& matrix) override {
    if (!ldlt_) ldlt_ = std::make_unique<DenseLdlt>(rows());
    copy_to_dense(*matrix, Layout::kColumnMajor, {ldlt_->matrix().values, rows() * rows()});
    ldlt_->factor();
    inertia_ = ldlt_->inertia();
    condition_ = kInfinity;
    is_regular_ = inertia_.zero == 0 && assess(*matrix);
    if (!is_regular_) count_rounding_as_zero(*matrix);
    determinant_ = inertia_.zero == 0 ? ldlt_->determinant() : Determinant{-kInfinity, 0};
  }

  // In the equilibrated matrix a pivot is a sum of n terms of size 1, each rounded a few times.
  void count_rounding_as_zero(const Matrix& matrix) {
    Buffer scales(rows());
    Buffer same_scales(rows());
    equilibrate(matrix, scales, same_scales);
    const std::vector<double> pivots = ldlt_->pivots_by_row();
    const double rounding = 16 * rank_tolerance();
    inertia_ = {};
    for (size_t i = 0; i < rows(); ++i) {
      const double pivot = scales[i] * pivots[i] * scales[i];
      ++(pivot > rounding ? inertia_.positive : pivot < -rounding ? inertia_.negative : inertia_.zero);
    }
  }

  void invert(Vector x, bool /*transposed*/) override { ldlt_->solve(x); }

  void solve_columns(Vector b, Vector x) override {
    if (!is_regular_) fail_singular();
    Inverse::solve_columns(b, x);
  }

  std::vector<Field> fields() override {
    std::vector<Field> all = Inverse::fields();
    all.push_back(integer_field("positive", static_cast<int64_t>(inertia_.positive)));
    all.push_back(integer_field("negative", static_cast<int64_t>(inertia_.negative)));
    all.push_back(integer_field("zero", static_cast<int64_t>(inertia_.zero)));
    return all;
  }

  std::unique_ptr<DenseLdlt> ldlt_;
  Inertia inertia_;
  bool is_regular_ = false;
};

// A[permutation, :] = L U
class Lu final : public Inverse {
  void factor(const MatrixPtr& matrix) override {
    const lapack_int n = lapack_size(rows());
    lu_ = dense_copy(*matrix);
    swaps_.resize(rows());
    condition_ = kInfinity;
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, lu_.data(), n, swaps_.data()) != 0 || !assess(*matrix))
      fail_singular();
    determinant_ = {};
    for (size_t j = 0; j < rows(); ++j) determinant_.multiply((swapped_with(j) == j ? 1 : -1) * lu_[j * (rows() + 1)]);
  }

  size_t swapped_with(size_t row) const { return static_cast<size_t>(swaps_[row] - 1); }

  void invert(Vector x, bool transposed) override {
    const lapack_int n = lapack_size(rows());
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, transposed ? 'T' : 'N', n, lapack_size(x.size() / rows()), lu_.data(), n,
                        swaps_.data(), x.data(), n);
  }

  void write_triangle(bool lower, Vector out) const {
    for (size_t j = 0, k = 0; j < rows(); ++j) {
      for (size_t i = 0; i < rows(); ++i, ++k) out[k] = (i > j) == lower ? lu_[k] : i == j ? 1 : 0;
    }
  }

  std::vector<Field> fields() override {
    std::vector<Field> all = Inverse::fields();
    all.push_back(array_field("l", lu_.size(), [this](Vector out) { write_triangle(true, out); }));
    all.push_back(array_field("u", lu_.size(), [this](Vector out) { write_triangle(false, out); }));
    all.push_back(array_field("permutation", rows(), [this](Vector out) {
      std::iota(out.begin(), out.end(), 0.0);
      for (size_t i = 0; i < rows(); ++i) std::swap(out[i], out[swapped_with(i)]);
    }));
    return all;
  }

  Buffer lu_;
  std::vector<lapack_int> swaps_;
};

}  // namespace

std::unique_ptr<Factorization> make_cholesky() { return std::make_unique<Cholesky>(); }
std::unique_ptr<Factorization> make_ldlt() { return std::make_unique<Ldlt>(); }
std::unique_ptr<Factorization> make_lu() { return std::make_unique<Lu>(); }

}  // namespace thw
