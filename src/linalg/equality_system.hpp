#pragma once

#include "base/buffer.hpp"
#include "linalg/kkt/sparse_ldlt.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

// The optimality conditions of minimizing x'Hx / 2 - u'x subject to Ax = v:
//
//   [ H  A' ] [x]   [u]
//   [ A  0  ] [y] = [v]
//
// The rows of A are scaled to unit length, and a tiny negative diagonal stands in for the zero block, so that they may
// be dependent. Iterative refinement removes its effect.
class EqualitySystem {
 public:
  // `pattern` is that of H, with its whole diagonal. An empty one is the diagonal alone.
  EqualitySystem(const Compressed& pattern, const MatrixPtr& a);

  // Takes H + shift I from values in the order of the pattern. False if the system is singular.
  bool factor(ConstVector values, double shift);

  // Replaces u and v by x and y.
  void solve(Vector u, Vector v);

 private:
  Compressed assemble(const Compressed& pattern, const MatrixPtr& a);

  size_t variables_;
  Buffer row_scales_;
  Compressed system_;
  SparseLdlt ldlt_;
  // H is divided by this, to be of one size with A.
  double size_ = 1;
  Buffer right_;
  Buffer solution_;
  Buffer residual_;
};

}  // namespace thw
