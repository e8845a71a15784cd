// These are the sparse kinds of factorization: Cholesky, LU and QR. Each repeats its analysis only when the pattern
// changes.
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/factorization/sparse_lu.hpp"
#include "linalg/factorization/sparse_qr.hpp"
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
  std::vector<Field> factor_fields() final {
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
          {"sparse-lu", kSquare, make_kind<SparseLuKind>},
          {"sparse-qr", kAny, make_kind<SparseQrKind>}};
}

}  // namespace thw
