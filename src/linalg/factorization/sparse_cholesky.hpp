// This is the factorization P A P' = L D L' with a positive D, for any number of matrices with one pattern. It does not
// call CHOLMOD, which cannot be interrupted and starts OpenMP threads that hang after fork.
#pragma once

#include "linalg/factorization/pivots.hpp"
#include "linalg/kkt/elimination.hpp"
#include "linalg/kkt/kkt_matrix.hpp"

namespace thw {

class SparseCholesky {
 public:
  // Analyses the pattern, of which it reads the lower triangle by rows. The values are not read.
  explicit SparseCholesky(const Compressed& symmetric) : matrix_(symmetric), order_(matrix_.pattern) {}

  // Factors A + shift I, with `values` in the order of the pattern. Returns false if that matrix is not positive
  // definite or not finite.
  bool factor(ConstVector values, double shift = 0);
  // After a failure, this returns the row of A whose pivot was not positive.
  size_t failed_row() const { return failed_row_; }

  // Computes x = (A + shift I)^-1 x, for one column or for several that follow each other.
  void solve(Vector x);
  Determinant determinant() const;
  // The analysis predicts the number of nonzeros in L and the work of computing them.
  size_t factor_entries() const { return static_cast<size_t>(order_.entries) + order_.size(); }
  double multiplications() const { return order_.multiplications; }

 private:
  KktMatrix matrix_;
  EliminationOrder order_;
  // The first factorization makes this, since some callers want only the predicted cost.
  std::unique_ptr<LdlFactor> factor_;
  size_t failed_row_ = 0;
};

}  // namespace thw
