// These are the Newton equations of a barrier problem. The steps of the bounds' multipliers and of the slacks are
// eliminated, which leaves
//
//   [ H + Sigma + delta_w I         J'         ] [ dx]
//   [          J            -(C + delta_c I)   ] [-dy],
//
// where Sigma has the quotients z / gap of the variables, and C the inverses of those of the slacks. The step is one of
// descent if this matrix has as many positive eigenvalues as there are variables, and none is 0. Inertia correction
// finds a small delta_w that makes it so, and a delta_c where the rows are dependent (Waechter and Biegler,
// section 3.1).
#pragma once

#include "methods/nonlinear/interior/barrier_problem.hpp"
#include "methods/nonlinear/newton_system.hpp"

namespace thw::nonlinear_interior {

struct PrimalDualStep {
  Array primal;
  Array y;
  Array z;
  // These are the changes of the gaps.
  Array gaps;
};

class PrimalDualSystem {
 public:
  PrimalDualSystem(const Rows& rows, const LagrangianHessian& hessian);

  // Factors the matrix at this point, which must outlive the solves. Returns false if no delta_w is large enough.
  bool factor(const BarrierProblem& problem, const PrimalDual& point, double mu);
  // Factors it again after a solve that was not accurate, with stricter pivots or more regularization. Returns false if
  // neither is left to try.
  bool factor_more_stably();

  // Finds the step that would cancel this gradient of the Lagrangian without its bounds' terms, and these residuals,
  // and bring each product of a gap and its multiplier to its target. Returns false if the solve was not accurate.
  bool solve(ConstVector gradient, ConstVector residuals, ConstVector targets, PrimalDualStep& step);

  // Makes the next factorization begin with a larger delta_w, which shortens the step.
  void demand_more_regularization();
  void forget_regularization() { primal_shift_ = dual_shift_ = last_primal_shift_ = least_primal_shift_ = 0; }
  double primal_regularization() const { return primal_shift_; }
  NewtonSystem& newton_system() { return system_; }
  const NewtonSystem& newton_system() const { return system_; }

 private:
  double usual_dual_shift() const;
  double first_primal_shift() const;
  NewtonSystem::Outcome try_factor();
  bool factor_with_emphasis();
  bool correct_inertia();

  NewtonSystem system_;
  const BarrierProblem* problem_ = nullptr;
  const PrimalDual* point_ = nullptr;
  double mu_ = 0;
  // This is Sigma for every primal entry.
  Array sigma_;
  Array diagonal_;
  Array weights_;
  Array row_rhs_;
  // These are delta_w and delta_c, and the last delta_w that was not 0.
  double primal_shift_ = 0;
  double dual_shift_ = 0;
  double last_primal_shift_ = 0;
  double least_primal_shift_ = 0;
  // This counts the iterations in a row that needed delta_c.
  int singular_iterations_ = 0;
  int failed_emphases_ = 0;
  bool needs_emphasis_ = false;
};

}  // namespace thw::nonlinear_interior
