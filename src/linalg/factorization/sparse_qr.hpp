// This is the factorization A E = Q R by SuiteSparseQR, where E is a permutation, for any number of matrices with one
// pattern.
#pragma once

#include <memory>

#include "linalg/sparse_matrix.hpp"

namespace thw {

class SparseQr : NonCopyable {
 public:
  // Analyses the pattern. Neither dimension may be 0.
  SparseQr(const Compressed& by_cols, size_t rows);
  ~SparseQr();

  // `values` is finite and in the order of the pattern. Returns the number of columns that are not, up to rounding,
  // combinations of those before them.
  size_t factor(ConstVector values);

  // For each column of b, this finds an x that minimizes |A x - b| and is 0 in the dependent columns.
  void least_squares(ConstVector b, Vector x);
  // For each column of b, this finds the x of least norm with A'x = b. The columns of A must be independent.
  void minimum_norm_solution(ConstVector b, Vector x);

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace thw
