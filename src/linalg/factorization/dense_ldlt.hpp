// This is the factorization A = P U D U' P' of any dense symmetric A, where D has 1 by 1 and 2 by 2 blocks. Rook
// pivoting bounds the entries of U, so a change of D is a change of A of similar size (Ashcraft, Grimes and Lewis,
// 1998).
#pragma once

#include <vector>

#include "base/buffer.hpp"
#include "linalg/factorization/pivots.hpp"
#include "linalg/triangular.hpp"

namespace thw {

class DenseLdlt {
 public:
  explicit DenseLdlt(size_t order);

  // Returns the storage that the caller fills before each factor(), which overwrites it.
  UpperTriangle matrix() { return {values_.data(), order_, order_}; }
  // A singular matrix is factored too. Nothing allocates after the constructor.
  void factor();

  // Only a pivot that is exactly 0, or NaN, counts as zero.
  Inertia inertia() const;
  Determinant determinant() const;
  // Returns the eigenvalues of D, in the order of the rows of A that their pivots came from.
  std::vector<double> pivots_by_row() const;
  // Replaces each eigenvalue e of D by max(|e|, floor). Returns true if any changed.
  bool floor_blocks(double floor);

  // Computes x = A^-1 x, for one column or for several that follow each other.
  void solve(Vector x) const;

 private:
  struct Block;

  Block block_at(size_t first) const;
  template <class Visit>
  void for_each_eigenvalue(const Visit& visit) const;

  size_t order_;
  Buffer values_;
  // Entry i is D[i - 1, i].
  Buffer off_diagonal_;
  Buffer work_;
  std::vector<int32_t> swaps_;
};

}  // namespace thw
