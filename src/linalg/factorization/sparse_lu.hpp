// P A Q = L U by UMFPACK, for any number of square matrices with one pattern.
#pragma once

#include <memory>

#include "linalg/factorization/determinant.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

class SparseLu {
 public:
  // Keeps the pattern. The first factor() analyses it, since the choice of ordering depends on the diagonal's values.
  explicit SparseLu(const Compressed& by_rows);
  SparseLu(SparseLu&&) noexcept;
  SparseLu& operator=(SparseLu&&) noexcept;
  ~SparseLu();

  // `values` is in the order of the pattern. False if a pivot is zero or an entry is not finite.
  bool factor(ConstVector values);

  // x = A^-1 x and x = A^-T x, with iterative refinement, for one column or for several that follow each other.
  void solve(Vector x);
  void solve_transposed(Vector x);
  Determinant determinant() const;
  // The nonzeros of L and U.
  size_t factor_entries() const;

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace thw
