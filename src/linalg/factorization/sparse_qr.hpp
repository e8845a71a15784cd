// A E = Q R by SPQR, for any number of matrices with one pattern.
#pragma once

#include <memory>

#include "linalg/sparse_matrix.hpp"

namespace thw {

class SparseQr {
 public:
  // Analyses the pattern. Neither side is 0.
  SparseQr(const Compressed& by_cols, size_t rows);
  SparseQr(const SparseQr&) = delete;
  SparseQr& operator=(const SparseQr&) = delete;
  ~SparseQr();

  // `values` is finite and in the order of the pattern. Returns the number of columns that are not, up to rounding,
  // combinations of those before them.
  size_t factor(ConstVector values);

  // For each column of b, an x that minimizes |A x - b| and is 0 in the dependent columns.
  void least_squares(ConstVector b, Vector x);
  // For each column of b, the shortest x with A'x = b. The columns of A are independent.
  void shortest_transposed_solution(ConstVector b, Vector x);

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace thw
