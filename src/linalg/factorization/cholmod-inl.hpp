// What the callers of CHOLMOD and SPQR share. Only source files include this.
#pragma once

#include <cholmod.h>

#include <vector>

#include "base/error.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

// Silent, and ordered by AMD alone: METIS touches rand() and signal handlers.
struct CholmodCommon : cholmod_common {
  CholmodCommon() : cholmod_common() {
    cholmod_l_start(this);
    print = 0;
    nmethods = 1;
    method[0].ordering = CHOLMOD_AMD;
  }
  CholmodCommon(const CholmodCommon&) = delete;
  CholmodCommon& operator=(const CholmodCommon&) = delete;
  ~CholmodCommon() { cholmod_l_finish(this); }

  void require_success(bool succeeded) const {
    if (succeeded && status >= CHOLMOD_OK) return;
    if (status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE) {
      fail(ErrorCode::kMemory, "the sparse factors do not fit in memory");
    }
    fail(ErrorCode::kInternal, "SuiteSparse failed with status {}", status);
  }
};

// The lines of a Compressed as the columns of a CHOLMOD matrix.
class CholmodPattern {
 public:
  CholmodPattern(const Compressed& columns, size_t rows)
      : rows_(rows),
        starts_(columns.starts.begin(), columns.starts.end()),
        indices_(columns.indices.begin(), columns.indices.end()) {
    // CHOLMOD refuses a null array, even an empty one.
    indices_.push_back(0);
  }

  // CHOLMOD only reads the view. With `symmetric` it reads the upper triangle.
  cholmod_sparse view(ConstVector values, bool symmetric) {
    cholmod_sparse matrix{};
    matrix.nrow = rows_;
    matrix.ncol = starts_.size() - 1;
    matrix.nzmax = indices_.size() - 1;
    matrix.p = starts_.data();
    matrix.i = indices_.data();
    matrix.x = values.empty() ? &no_value_ : const_cast<double*>(values.data());
    matrix.stype = symmetric ? 1 : 0;
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = CHOLMOD_REAL;
    matrix.dtype = CHOLMOD_DOUBLE;
    matrix.sorted = 1;
    matrix.packed = 1;
    return matrix;
  }

 private:
  size_t rows_;
  std::vector<SuiteSparse_long> starts_;
  std::vector<SuiteSparse_long> indices_;
  double no_value_ = 0;
};

// Columns of `rows` entries, which CHOLMOD only reads.
inline cholmod_dense dense_view(ConstVector columns, size_t rows) {
  cholmod_dense matrix{};
  matrix.nrow = rows;
  matrix.ncol = columns.size() / rows;
  matrix.nzmax = columns.size();
  matrix.d = rows;
  matrix.x = const_cast<double*>(columns.data());
  matrix.xtype = CHOLMOD_REAL;
  matrix.dtype = CHOLMOD_DOUBLE;
  return matrix;
}

}  // namespace thw
