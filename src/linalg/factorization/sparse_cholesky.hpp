// P A P' = L D L' with D positive, for any number of matrices with one pattern. It does not call CHOLMOD, which cannot
// be interrupted and starts OpenMP threads that hang after fork.
#pragma once

#include <memory>

#include "linalg/factorization/determinant.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

class SparseCholesky {
 public:
  // Analyses the pattern, of which it reads the upper triangle, with the lines as columns. Its values are not read.
  explicit SparseCholesky(const Compressed& symmetric);
  SparseCholesky(SparseCholesky&&) noexcept;
  SparseCholesky& operator=(SparseCholesky&&) noexcept;
  ~SparseCholesky();

  // Factors A + shift I, with `values` in the order of the pattern. False if that is not positive definite or not
  // finite.
  bool factor(ConstVector values, double shift = 0);
  // After a failure: the row of A whose pivot was not positive.
  size_t failed_row() const;

  // x = (A + shift I)^-1 x, for one column or for several that follow each other.
  void solve(Vector x);
  Determinant determinant() const;
  // The nonzeros of L and the work of finding them, known from the analysis.
  size_t factor_entries() const;
  double multiplications() const;

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace thw
