// The Newton equations of a barrier or a penalty, with a weight w_i on each row and a diagonal D from the bounds:
//
//   [ B + D    J'  ] [d]   [u]
//   [ J      -1/w  ] [z] = [v]
//
// Unlike B + D + J'WJ, this stays sparse when a row is dense, and well conditioned as the weights grow. The terms of B
// enter by the Sherman-Morrison-Woodbury formula.
#pragma once

#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/kkt/sparse_ldlt.hpp"
#include "methods/nonlinear/lagrangian_hessian.hpp"

namespace thw {

class NewtonSystem {
 public:
  NewtonSystem(const Rows& rows, const LagrangianHessian& hessian);

  // An infinite entry of D holds its variable. An infinite weight makes an equation, and 0 leaves the row out. False if
  // the system is singular.
  bool factor(const Sample& at, ConstVector diagonal, ConstVector weights);

  // Replaces u and v by d and z.
  void solve(Vector u, Vector v);

 private:
  void choose_scales(const Sample& at, ConstVector diagonal, ConstVector weights);
  void factor_terms();
  void solve_sparse(Vector x);

  const Rows& rows_;
  const LagrangianHessian& hessian_;
  Compressed system_;
  SparseLdlt ldlt_;
  // On both sides of the system; 0 for what is held or left out.
  Array scales_;
  // The solutions for the terms of B, and the small matrix that couples them.
  std::vector<Array> solved_terms_;
  std::optional<DenseLdlt> coupling_;
};

}  // namespace thw
