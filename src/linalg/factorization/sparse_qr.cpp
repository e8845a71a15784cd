#include "linalg/factorization/sparse_qr.hpp"

#include <algorithm>

#include "linalg/factorization/cholmod-inl.hpp"

#include <SuiteSparseQR_C.h>

namespace thw {

struct SparseQr::State {
  State(const Compressed& by_cols, size_t height) : pattern(by_cols, height), rows(height), cols(by_cols.lines()) {}
  ~State() {
    release_steps();
    SuiteSparseQR_C_free(&qr, &common);
  }

  void release_steps() {
    cholmod_l_free_dense(&halfway, &common);
    cholmod_l_free_dense(&solution, &common);
  }

  template <class First, class Second>
  void solve(cholmod_dense b, Vector x, First first, int first_task, Second second, int second_task) {
    release_steps();
    halfway = first(first_task, qr, &b, &common);
    common.require_success(halfway != nullptr);
    solution = second(second_task, qr, halfway, &common);
    common.require_success(solution != nullptr);
    std::copy_n(static_cast<const double*>(solution->x), x.size(), x.begin());
    release_steps();
  }

  CholmodCommon common;
  CholmodPattern pattern;
  size_t rows;
  size_t cols;
  SuiteSparseQR_C_factorization* qr = nullptr;
  cholmod_dense* halfway = nullptr;
  cholmod_dense* solution = nullptr;
};

SparseQr::SparseQr(const Compressed& by_cols, size_t rows) : state_(std::make_unique<State>(by_cols, rows)) {
  cholmod_sparse a = state_->pattern.view(by_cols.values, false);
  state_->qr = SuiteSparseQR_C_symbolic(SPQR_ORDERING_COLAMD, 1, &a, &state_->common);
  state_->common.require_success(state_->qr != nullptr);
}

SparseQr::~SparseQr() = default;

size_t SparseQr::factor(ConstVector values) {
  constexpr size_t kRankStatistic = 4;
  cholmod_sparse a = state_->pattern.view(values, false);
  state_->common.require_success(SuiteSparseQR_C_numeric(SPQR_DEFAULT_TOL, &a, state_->qr, &state_->common) != 0);
  return static_cast<size_t>(state_->common.SPQR_istat[kRankStatistic]);
}

// x = E R^-1 Q'b
void SparseQr::least_squares(ConstVector b, Vector x) {
  state_->solve(dense_view(b, state_->rows), x, SuiteSparseQR_C_qmult, SPQR_QTX, SuiteSparseQR_C_solve,
                SPQR_RETX_EQUALS_B);
}

// x = Q R^-T E'b
void SparseQr::shortest_transposed_solution(ConstVector b, Vector x) {
  state_->solve(dense_view(b, state_->cols), x, SuiteSparseQR_C_solve, SPQR_RTX_EQUALS_ETB, SuiteSparseQR_C_qmult,
                SPQR_QX);
}

}  // namespace thw
