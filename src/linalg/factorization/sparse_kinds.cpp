// Sparse Cholesky, LU and QR. Each analyses a pattern once, and again only when it changes.
#include "linalg/factorization/inverse.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/factorization/sparse_lu.hpp"
#include "linalg/factorization/sparse_qr.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

template <class Solver>
class Analysis {
 public:
  // The solver for the pattern of `lines`.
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
class SparseInverse : public Inverse {
 protected:
  std::vector<Field> fields() final {
    std::vector<Field> all = Inverse::fields();
    all.push_back(integer_field("factor_entries", static_cast<int64_t>(solver_->factor_entries())));
    all.push_back(integer_field("analyses", solver_.count()));
    return all;
  }

  Analysis<Solver> solver_;
};

class SparseCholeskyKind final : public SparseInverse<SparseCholesky> {
  void factor(const MatrixPtr& matrix) override {
    const auto sparse = as_sparse(matrix);
    if (!solver_.of(sparse->by_rows()).factor(sparse->by_rows().values)) fail_indefinite(solver_->failed_row());
    if (!assess(*sparse)) fail_singular();
    determinant_ = solver_->determinant();
  }

  void invert(Vector x, bool /*transposed*/) override { solver_->solve(x); }
};

class SparseLuKind final : public SparseInverse<SparseLu> {
  void factor(const MatrixPtr& matrix) override {
    const auto sparse = as_sparse(matrix);
    condition_ = kInfinity;
    if (!solver_.of(sparse->by_rows()).factor(sparse->by_rows().values) || !assess(*sparse)) fail_singular();
    determinant_ = solver_->determinant();
  }

  void invert(Vector x, bool transposed) override { transposed ? solver_->solve_transposed(x) : solver_->solve(x); }
};

// A wide matrix with independent rows is factored as its transpose, which gives the shortest solution.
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
    uses_transpose_ ? transposed_->shortest_transposed_solution(b, x) : plain_->least_squares(b, x);
  }

  std::vector<Field> fields() override {
    return {integer_field("rank", static_cast<int64_t>(rank_)),
            integer_field("analyses", plain_.count() + transposed_.count())};
  }

  Analysis<SparseQr> plain_;
  Analysis<SparseQr> transposed_;
  bool uses_transpose_ = false;
  size_t rank_ = 0;
};

}  // namespace

std::unique_ptr<Factorization> make_sparse_cholesky() { return std::make_unique<SparseCholeskyKind>(); }
std::unique_ptr<Factorization> make_sparse_lu() { return std::make_unique<SparseLuKind>(); }
std::unique_ptr<Factorization> make_sparse_qr() { return std::make_unique<SparseQrKind>(); }

}  // namespace thw
