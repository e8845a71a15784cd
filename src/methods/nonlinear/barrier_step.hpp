// The Newton step of a barrier problem, and the function that it lowers.
//
// Phase two minimizes f plus the terms, subject to Ax = b. Phase one minimizes a level t instead of f, with each row
// c(x) replaced by c(x) - t a. The offsets a put the start strictly inside at t = 1, so t = 0 is a start for phase two.
#pragma once

#include "methods/nonlinear/barrier_terms.hpp"
#include "methods/nonlinear/merit_search.hpp"
#include "methods/nonlinear/newton_system.hpp"

namespace thw {

class BarrierStep final : public Merit {
 public:
  BarrierStep(const Rows& rows, const LagrangianHessian& hessian);

  const BarrierTerms& terms() const { return terms_; }
  double level() const { return level_; }
  // The level after this share of the step.
  double level_at(double step) const { return step == 1 && lands_ ? 0 : level_ + step * level_change_; }

  // A start without a value begins phase one. Returns the first multipliers.
  Array begin(const Sample& start, const Scales& scales, double mu);

  // Computes the step from `at`, given an estimate y of the multipliers. False if it has no positive curvature.
  bool plan(const Sample& at, ConstVector y, double mu);
  // Already shortened to stay inside the linearized constraints, to this share of the Newton step.
  const Array& direction() const { return direction_; }
  // Those that the Newton step predicts. At a centre they are -1 / (tau g).
  const Array& multipliers() const { return multipliers_; }
  // The squared distance from the centre, as Newton's decrement of tau f - sum of log(slack).
  double decrement() const { return decrement_; }

  bool admits(const Sample& trial, double step) const override;
  double value(const Sample& trial, double step) const override;
  double slope(const Sample& trial, double step, ConstVector tangent) const override;
  Array correction(ConstVector bend) override;

  void accept(const Sample& reached, double step);

 private:
  // x, then c - t a.
  Array values_at(const Sample& at, double level) const;
  double move_level(Array& v);

  const Rows& rows_;
  const LagrangianHessian& hessian_;
  BarrierTerms terms_;
  NewtonSystem system_;
  Array offsets_;
  double mu_ = 0;
  double level_ = 0;
  double level_change_ = 0;
  bool lands_ = false;
  Array values_;
  Array change_;
  Array direction_;
  Array multipliers_;
  double decrement_ = 0;
};

}  // namespace thw
