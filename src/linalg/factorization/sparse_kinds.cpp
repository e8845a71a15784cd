// These are the sparse kinds of factorization: Cholesky, LDL', LU and QR. Each repeats its analysis only when the
// pattern changes.
#include "kernels/vector.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/factorization/sparse_lu.hpp"
#include "linalg/factorization/sparse_qr.hpp"
#include "linalg/kkt/sparse_ldlt.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

template <class Solver>
class AnalysisCache {
 public:
  // Returns the solver for the pattern of `lines`, which is analysed unless it is the last one.
  template <class... Args>
  Solver& of(const Compressed& lines, const Args&... arguments) {
    if (solver_ && lines.starts == starts_ && lines.indices == indices_) return *solver_;
    solver_.reset();
    starts_ = lines.starts;
    indices_ = lines.indices;
    solver_ = std::make_unique<Solver>(lines, arguments...);
    ++count_;
    return *solver_;
  }

  Solver* operator->() const { return solver_.get(); }
  int64_t count() const { return count_; }

 private:
  std::vector<int64_t> starts_;
  std::vector<int32_t> indices_;
  std::unique_ptr<Solver> solver_;
  int64_t count_ = 0;
};

template <class Solver>
class SparseTriangular : public TriangularFactorization {
 protected:
  std::vector<Field> factor_fields() override {
    return {integer_field("factor_entries", solver_->factor_entries()), integer_field("analyses", solver_.count())};
  }

  AnalysisCache<Solver> solver_;
};

class SparseCholeskyKind final : public SparseTriangular<SparseCholesky> {
  void factor(const MatrixPtr& matrix) override {
    const auto sparse = as_sparse(matrix);
    if (!solver_.of(sparse->by_rows()).factor(sparse->by_rows().values)) fail_indefinite(solver_->failed_row());
    if (!is_nonsingular(*sparse)) fail_singular();
    determinant_ = solver_->determinant();
  }

  void apply_inverse(Vector x, bool /*transposed*/) override { solver_->solve(x); }
};

// The pivot test compares entries of different rows, so the matrix is equilibrated first, by powers of two.
class SparseLdltKind final : public SparseTriangular<SparseLdlt> {
  void factor(const MatrixPtr& matrix) override {
    const auto sparse = as_sparse(matrix);
    SparseLdlt& ldlt = solver_.of(sparse->by_rows());
    scales_ = Buffer(rows());
    Buffer same_scales(rows());
    equilibrate(*sparse, scales_, same_scales);
    for (double& scale : scales_) scale = std::ldexp(1.0, std::ilogb(scale));
    ldlt.matrix().set_hessian(sparse->by_rows().values);
    ldlt.matrix().scale(scales_);
    condition_ = kInfinity;
    ldlt.set_pivot_threshold(kPivotThreshold);
    ldlt.set_negligible_pivot(0);
    is_singular_ = !ldlt.factor() || !is_nonsingular(*sparse);
    if (is_singular_) {
      // A pivot is a sum of n terms of size 1, each rounded a few times, and one within that error counts as zero.
      ldlt.set_pivot_threshold(kStrictestThreshold);
      ldlt.set_negligible_pivot(16 * rank_tolerance());
      ldlt.factor();
    }
    const Inertia inertia = ldlt.inertia();
    if (inertia.positive + inertia.negative + inertia.zero < rows()) fail_singular();
    determinant_ = inertia.zero == 0 ? ldlt.determinant() : Determinant{-kInfinity, 0};
    for (const double scale : scales_) determinant_.log_magnitude -= 2 * std::log(scale);
  }

  void apply_inverse(Vector x, bool /*transposed*/) override {
    for (size_t first = 0; first < x.size(); first += rows()) {
      const Vector column = x.subspan(first, rows());
      kernels::multiply(scales_, column, column);
      solver_->solve(column);
      kernels::multiply(scales_, column, column);
    }
  }

  // A singular matrix has an inertia, and no solve.
  void solve_columns(Vector b, Vector x) override {
    if (is_singular_) fail_singular();
    TriangularFactorization::solve_columns(b, x);
  }

  std::vector<Field> factor_fields() override {
    std::vector<Field> all = SparseTriangular::factor_fields();
    std::ranges::move(inertia_fields(solver_->inertia()), std::back_inserter(all));
    return all;
  }

  // Small pivots magnify rounding errors, so a singular matrix is factored again with the largest ones possible.
  static constexpr double kPivotThreshold = 0.01;
  static constexpr double kStrictestThreshold = 0.45;

  Buffer scales_;
  bool is_singular_ = false;
};

class SparseLuKind final : public SparseTriangular<SparseLu> {
  void factor(const MatrixPtr& matrix) override {
    const auto sparse = as_sparse(matrix);
    condition_ = kInfinity;
    if (!solver_.of(sparse->by_rows()).factor(sparse->by_rows().values) || !is_nonsingular(*sparse)) fail_singular();
    determinant_ = solver_->determinant();
  }

  void apply_inverse(Vector x, bool transposed) override { solver_->solve(x, transposed); }
};

// A wide matrix with independent rows is factored as its transpose, which gives the minimum-norm solution.
class SparseQrKind final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    const auto sparse = as_sparse(matrix);
    const Compressed& by_rows = sparse->by_rows();
    rank_ = rows();
    uses_transpose_ = rows() < cols() && transposed_.of(by_rows, cols()).factor(by_rows.values) == rows();
    if (uses_transpose_) return;
    const Compressed by_cols = transpose(by_rows, cols());
    rank_ = plain_.of(by_cols, rows()).factor(by_cols.values);
  }

  void solve_columns(Vector b, Vector x) override {
    uses_transpose_ ? transposed_->minimum_norm_solution(b, x) : plain_->least_squares(b, x);
  }

  std::vector<Field> fields() override {
    return {integer_field("rank", rank_), integer_field("analyses", plain_.count() + transposed_.count())};
  }

  AnalysisCache<SparseQr> plain_;
  AnalysisCache<SparseQr> transposed_;
  bool uses_transpose_ = false;
  size_t rank_ = 0;
};

}  // namespace

std::vector<FactorizationKind> sparse_kinds() {
  using enum FactorizationKind::Shape;
  return {{"sparse-cholesky", kSymmetric, make_kind<SparseCholeskyKind>},
          {"sparse-ldlt", kSymmetric, make_kind<SparseLdltKind>},
          {"sparse-lu", kSquare, make_kind<SparseLuKind>},
          {"sparse-qr", kAny, make_kind<SparseQrKind>}};
}

}  // namespace thw
