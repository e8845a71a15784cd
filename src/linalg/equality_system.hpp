#pragma once

#include "linalg/kkt/sparse_ldlt.hpp"

namespace thw {

// Solves the optimality conditions of minimizing x'Hx / 2 - u'x subject to Ax = v:
//
//   [ H  A' ] [x]   [u]
//   [ A  0  ] [y] = [v]
//
// The rows of A are scaled to unit length, and a tiny negative diagonal stands in for the zero block, so that they may
// be dependent. Iterative refinement removes its effect.
class EqualitySystem {
 public:
  // `pattern` is the pattern of H. If it is empty, H is zero and only the shift remains.
  EqualitySystem(const Compressed& pattern, const MatrixPtr& a);

  // Factors the system for H + shift I, given the values of H in the order of the pattern. Returns false if the system
  // is singular.
  bool factor(ConstVector values, double shift);

  // Replaces u and v by x and y.
  void solve(Vector u, Vector v);

 private:
  Buffer row_scales_;
  SparseLdlt ldlt_;
  // H is divided by this, so that its entries are as large as those of A.
  double hessian_scale_ = 1;
  Buffer rhs_;
  Buffer solution_;
  Buffer residual_;
};

}  // namespace thw
