// This is the factorization P A Q = L U by UMFPACK, for any number of square matrices with one pattern.
#pragma once

#include "base/buffer.hpp"
#include "linalg/factorization/pivots.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

class SparseLu : NonCopyable {
 public:
  // Keeps the pattern. The first factor() analyses it, since the choice of ordering depends on the diagonal's values.
  explicit SparseLu(const Compressed& by_rows);
  ~SparseLu();

  // `values` is in the order of the pattern. Returns false if a pivot is zero or an entry is not finite.
  bool factor(ConstVector values);

  // Computes x = A^-1 x or x = A^-T x with iterative refinement, for one column or for several that follow each other.
  void solve(Vector x, bool transposed = false);
  Determinant determinant() const;
  // Returns the number of nonzeros in L and U.
  size_t factor_entries() const;

 private:
  size_t order_;
  // UMFPACK reads these rows as columns, so the matrix that it sees is A'. Its refinement reads the values again.
  std::vector<int64_t> starts_;
  std::vector<int64_t> indices_;
  Buffer values_;
  Buffer rhs_{order_};
  Buffer work_{5 * order_};
  std::vector<int64_t> integer_work_;
  Buffer control_;
  Buffer info_;
  void* symbolic_ = nullptr;
  void* numeric_ = nullptr;
};

}  // namespace thw
