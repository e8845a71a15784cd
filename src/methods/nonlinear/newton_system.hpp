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
  enum class Outcome { kDescent, kIndefinite, kSingular };

  // In the matrix with rows of unit length, 1/w is at least `regularization`, so that the rows may be dependent.
  NewtonSystem(const Rows& rows, const LagrangianHessian& hessian, LdltTolerances tolerances = {},
               double regularization = 1e-14);

  // An infinite entry of D fixes its variable. An infinite weight makes its row an equation, and a weight of 0 leaves
  // the row out. Returns false if the system is singular.
  bool factor(const NlpIterate& at, ConstVector diagonal, ConstVector weights);
  // This is the same with B = 0.
  bool factor_without_hessian(const NlpIterate& at, ConstVector diagonal, ConstVector weights);
  // This one keeps its factors only if B + D + J'WJ is positive definite, which the inertia tells.
  Outcome factor_for_descent(const NlpIterate& at, ConstVector diagonal, ConstVector weights);
  bool tighten_pivots() { return ldlt_.tighten_pivots(); }
  // Eliminating the variables first forms J (B + D)^-1 J', whose condition is the square of that of J. With this set,
  // the diagonal is scaled far below J, so that pivots of order 2 are taken instead. That delays more columns.
  void emphasize_jacobian(bool emphasizes);
  // Returns whether the factors can solve for any v, which they cannot if a pivot is only a rounding error.
  bool is_regular();
  int64_t factorizations() const { return factorizations_; }

  // Replaces u and v by d and z, and returns the backward error of the sparse solve.
  double solve(Vector u, Vector v);

 private:
  void choose_scales(const NlpIterate& at, ConstVector diagonal, ConstVector weights);
  void assemble(const NlpIterate& at, ConstVector diagonal, ConstVector weights, bool with_hessian);
  void factor_low_rank();
  double solve_sparse(Vector x);

  const Rows& rows_;
  const LagrangianHessian& hessian_;
  SparseLdlt ldlt_;
  double regularization_;
  double negligible_pivot_;
  double variable_scale_ = 1;
  int64_t factorizations_ = 0;
  Array solution_;
  // The matrix is multiplied by these on both sides. The scale of a fixed variable or an omitted row is 0.
  Array scales_;
  // These are the columns of K^-1 U and the factors of the capacitance matrix S + U'K^-1 U; see factor_low_rank().
  std::vector<Array> solved_low_rank_;
  std::optional<DenseLdlt> capacitance_;
};

}  // namespace thw
