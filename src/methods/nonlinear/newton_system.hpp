// Solves the Newton equations of a barrier or a penalty function, in which row i has the weight w_i and the bounds
// contribute a diagonal D:
//
//   [ B + D    J'  ] [d]   [u]
//   [ J      -1/w  ] [z] = [v]
//
// Unlike B + D + J'WJ, this matrix stays sparse when a row is dense, and well conditioned as the weights grow. The
// low-rank terms of the Hessian model B enter by the Sherman-Morrison-Woodbury formula.
#pragma once

#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/kkt/sparse_ldlt.hpp"
#include "methods/nonlinear/lagrangian_hessian.hpp"

namespace thw {

class NewtonSystem {
 public:
  NewtonSystem(const Rows& rows, const LagrangianHessian& hessian);

  // An infinite entry of D fixes its variable. An infinite weight makes its row an equation, and a weight of 0 leaves
  // the row out. Returns false if the system is singular.
  bool factor(const NlpIterate& at, ConstVector diagonal, ConstVector weights);

  // Replaces u and v by d and z.
  void solve(Vector u, Vector v);

 private:
  void choose_scales(const NlpIterate& at, ConstVector diagonal, ConstVector weights);
  void factor_low_rank();
  void solve_sparse(Vector x);

  const Rows& rows_;
  const LagrangianHessian& hessian_;
  SparseLdlt ldlt_;
  // The matrix is multiplied by these on both sides. The scale of a fixed variable or an omitted row is 0.
  Array scales_;
  // These are the columns of K^-1 U and the factors of the capacitance matrix S + U'K^-1 U; see factor_low_rank().
  std::vector<Array> solved_low_rank_;
  std::optional<DenseLdlt> capacitance_;
};

}  // namespace thw
