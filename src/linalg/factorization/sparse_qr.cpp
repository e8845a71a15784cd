#include "linalg/factorization/sparse_qr.hpp"

#include <SuiteSparseQR_C.h>

#include "base/error.hpp"

namespace thw {

struct SparseQr::State {
  State(const Compressed& by_cols, size_t height)
      : rows(height),
        starts(by_cols.starts.begin(), by_cols.starts.end()),
        indices(by_cols.indices.begin(), by_cols.indices.end()) {
    // CHOLMOD refuses a null array, even an empty one.
    indices.push_back(0);
    cholmod_l_start(&common);
    // CHOLMOD must be silent and order by AMD alone, because METIS touches rand() and the signal handlers.
    common.print = 0;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
  }
  ~State() {
    SuiteSparseQR_C_free(&qr, &common);
    cholmod_l_finish(&common);
  }

  size_t cols() const { return starts.size() - 1; }

  void require_success(bool succeeded) const {
    if (succeeded && common.status >= CHOLMOD_OK) return;
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE)
      fail(ErrorCode::kMemory, "the sparse factors do not fit in memory");
    fail(ErrorCode::kInternal, "SuiteSparse failed with status {}", common.status);
  }

  // Returns the matrix with these values, which SuiteSparse only reads.
  cholmod_sparse view(ConstVector values) {
    cholmod_sparse matrix{rows, cols(), indices.size() - 1, starts.data(), indices.data()};
    matrix.x = values.empty() ? &no_value : const_cast<double*>(values.data());
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = CHOLMOD_REAL;
    matrix.dtype = CHOLMOD_DOUBLE;
    matrix.sorted = matrix.packed = 1;
    return matrix;
  }

  // Applies two operations of SuiteSparseQR in turn to the columns of `b`, each of which has `height` entries.
  template <class First, class Second>
  void solve(ConstVector b, size_t height, Vector x, First first, int first_task, Second second, int second_task) {
    cholmod_dense given{height, b.size() / height, b.size(), height, const_cast<double*>(b.data())};
    given.xtype = CHOLMOD_REAL;
    given.dtype = CHOLMOD_DOUBLE;
    const auto release = [&](cholmod_dense* matrix) { cholmod_l_free_dense(&matrix, &common); };
    using Owned = std::unique_ptr<cholmod_dense, decltype(release)>;
    const Owned halfway(first(first_task, qr, &given, &common), release);
    require_success(halfway != nullptr);
    const Owned solution(second(second_task, qr, halfway.get(), &common), release);
    require_success(solution != nullptr);
    std::copy_n(static_cast<const double*>(solution->x), x.size(), x.begin());
  }

  size_t rows;
  std::vector<SuiteSparse_long> starts;
  std::vector<SuiteSparse_long> indices;
  double no_value = 0;
  cholmod_common common{};
  SuiteSparseQR_C_factorization* qr = nullptr;
};

SparseQr::SparseQr(const Compressed& by_cols, size_t rows) : state_(std::make_unique<State>(by_cols, rows)) {
  cholmod_sparse a = state_->view(by_cols.values);
  state_->qr = SuiteSparseQR_C_symbolic(SPQR_ORDERING_COLAMD, 1, &a, &state_->common);
  state_->require_success(state_->qr != nullptr);
}

SparseQr::~SparseQr() = default;

size_t SparseQr::factor(ConstVector values) {
  constexpr size_t kRankStatistic = 4;
  cholmod_sparse a = state_->view(values);
  state_->require_success(SuiteSparseQR_C_numeric(SPQR_DEFAULT_TOL, &a, state_->qr, &state_->common) != 0);
  return static_cast<size_t>(state_->common.SPQR_istat[kRankStatistic]);
}

// The solution is x = E R^-1 Q'b.
void SparseQr::least_squares(ConstVector b, Vector x) {
  state_->solve(b, state_->rows, x, SuiteSparseQR_C_qmult, SPQR_QTX, SuiteSparseQR_C_solve, SPQR_RETX_EQUALS_B);
}

// The solution is x = Q R^-T E'b.
void SparseQr::minimum_norm_solution(ConstVector b, Vector x) {
  state_->solve(b, state_->cols(), x, SuiteSparseQR_C_solve, SPQR_RTX_EQUALS_ETB, SuiteSparseQR_C_qmult, SPQR_QX);
}

}  // namespace thw
