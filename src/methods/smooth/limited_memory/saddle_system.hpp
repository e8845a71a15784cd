#pragma once

#include "base/buffer.hpp"
#include "kernels/products.hpp"
#include "linalg/triangular.hpp"

namespace thw {

// The small systems of L-BFGS-B have this form, with E positive definite and F positive semidefinite:
//
//   [ F   N ] [a]   [u]
//   [ N' -E ] [b] = [v]
//
// They are solved by two Cholesky factorizations, E = R'R and F + G'G = U'U with G = R^-T N'.
class SaddleSystem {
 public:
  explicit SaddleSystem(size_t capacity)
      : capacity_(capacity), e_(capacity * capacity), f_(e_.size()), g_(e_.size()), work_(capacity) {}

  // Factors the blocks, which are given as functions of (row, column). Returns false if the system is singular.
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
  // With w = R^-T v, the solution satisfies U'U a = u + G'w and R b = G a - w.
  void solve(Vector x) {
    const Vector a = x.first(order_);
    const Vector b = x.subspan(capacity_, order_);
    const kernels::DenseLines g{g_.data(), order_, order_, capacity_};
    solve_upper_transposed(triangle(e_), b);
    kernels::dot_lines(g, b.data(), work_.data());
    for (size_t i = 0; i < order_; ++i) {
      a[i] += work_[i];
      b[i] = -b[i];
    }
    solve_upper_transposed(triangle(f_), a);
    solve_upper(triangle(f_), a);
    kernels::add_lines(g, a.data(), b.data());
    solve_upper(triangle(e_), b);
  }

 private:
  bool factor_blocks() {
    if (factor_cholesky(triangle(e_)) < order_) return false;
    for (size_t j = 0; j < order_; ++j) {
      double* column = &g_[j * capacity_];
      solve_upper_transposed(triangle(e_), {column, order_});
      kernels::dot_lines(kernels::DenseLines{g_.data(), j + 1, order_, capacity_}, column, work_.data());
      for (size_t i = 0; i <= j; ++i) f_[j * capacity_ + i] += work_[i];
    }
    return factor_cholesky(triangle(f_)) == order_;
  }

  UpperTriangle triangle(Buffer& block) const { return {block.data(), order_, capacity_}; }

  size_t capacity_;
  size_t order_ = 0;
  Buffer e_;
  Buffer f_;
  Buffer g_;
  Buffer work_;
};

}  // namespace thw
