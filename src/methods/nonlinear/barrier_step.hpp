// This class computes the Newton step of a barrier problem, and is the merit function of its line search.
//
// Phase two minimizes f plus the barrier terms, subject to Ax = b. Phase one minimizes the infeasibility t instead of
// f, with each row c(x) replaced by c(x) - t a. The offsets a put the start strictly inside at t = 1, so a point with t
// = 0 is a start for phase two.
#pragma once

#include "methods/nonlinear/barrier_terms.hpp"
#include "methods/nonlinear/merit_search.hpp"
#include "methods/nonlinear/newton_system.hpp"

namespace thw {

class BarrierStep final : public Merit {
 public:
  BarrierStep(const Rows& rows, const LagrangianHessian& hessian);

  const BarrierTerms& terms() const { return terms_; }
  double infeasibility() const { return infeasibility_; }
  // Returns t at this step length.
  double infeasibility_at(double step) const {
    return step == 1 && ends_phase_one_ ? 0 : infeasibility_ + step * infeasibility_step_;
  }

  // A start without a value begins phase one. Returns the first multipliers.
  Array begin(const NlpIterate& start, const Scales& scales, double mu);

  // Computes the step from `at`, given an estimate y of the multipliers. Returns false if it has no positive curvature.
  bool compute_step(const NlpIterate& at, ConstVector y, double mu);
  // The direction is already shortened by the fraction-to-the-boundary rule for the linearized constraints.
  const Array& direction() const { return direction_; }
  // Returns the multipliers that the Newton step predicts. At a centre they are -1 / (tau g).
  const Array& multipliers() const { return multipliers_; }
  // Returns the squared Newton decrement of tau f - sum of log(slack), which measures the distance from the centre.
  double decrement() const { return decrement_; }

  bool admits(const NlpIterate& trial, double step) const override;
  double value(const NlpIterate& trial, double step) const override;
  double slope(const NlpIterate& trial, double step, ConstVector tangent) const override;
  Array correction(ConstVector remainder) override;

  void accept(const NlpIterate& reached, double step);

 private:
  // Returns x followed by c - t a.
  Array values_at(const NlpIterate& at, double infeasibility) const;
  double solve_for_infeasibility(Array& v);

  const Rows& rows_;
  const LagrangianHessian& hessian_;
  BarrierTerms terms_;
  NewtonSystem system_;
  Array offsets_;
  double mu_ = 0;
  double infeasibility_ = 0;
  double infeasibility_step_ = 0;
  // This is set if the full step ends exactly at t = 0.
  bool ends_phase_one_ = false;
  Array values_;
  Array change_;
  Array direction_;
  Array multipliers_;
  double decrement_ = 0;
};

}  // namespace thw
