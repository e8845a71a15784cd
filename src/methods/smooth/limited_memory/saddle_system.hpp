#pragma once

#include "base/buffer.hpp"
#include "linalg/triangular.hpp"

namespace thw {

// The small systems of L-BFGS-B, for E positive definite and F positive semidefinite:
//
//   [ F   N ] [a]   [u]
//   [ N' -E ] [b] = [v]
//
// They are solved by two Cholesky factorizations, E = R'R and F + G'G = U'U with G = R^-T N'.
class SaddleSystem {
 public:
  explicit SaddleSystem(size_t capacity)
      : capacity_(capacity), e_(capacity * capacity), f_(e_.size()), g_(e_.size()), work_(capacity) {}

  // Takes the blocks from functions of (row, column). False if the system is singular.
  template <class EntryOfF, class EntryOfN, class EntryOfE>
  bool factor(size_t order, const EntryOfF& f, const EntryOfN& n, const EntryOfE& e) {
    order_ = order;
    for (size_t j = 0; j < order; ++j) {
      for (size_t i = 0; i < order; ++i) g_[j * capacity_ + i] = n(j, i);
      for (size_t i = 0; i <= j; ++i) {
        e_[j * capacity_ + i] = e(i, j);
        f_[j * capacity_ + i] = f(i, j);
      }
    }
    return factor_blocks();
  }

  // Replaces u, at x[0], and v, at x[capacity], by a and b.
  void solve(Vector x);

 private:
  bool factor_blocks();
  UpperTriangle triangle(Buffer& block) const { return {block.data(), order_, capacity_}; }

  size_t capacity_;
  size_t order_ = 0;
  Buffer e_;
  Buffer f_;
  Buffer g_;
  Buffer work_;
};

}  // namespace thw
