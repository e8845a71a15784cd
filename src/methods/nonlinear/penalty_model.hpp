// This file holds the terms P_i of the augmented Lagrangian, and minimizes its model within the bounds:
//
//   m(d) = g'd + d'Bd / 2 + sum of P_i(c_i + J_i d).
//
// The model keeps the breakpoints of the piecewise quadratic P_i, so a step knows which rows it will meet, and their
// weights, however large, never enter B. It is minimized by Newton steps on faces of the box, without any call of the
// oracle.
#pragma once

#include "methods/nonlinear/newton_system.hpp"

namespace thw {

// P_i(c) is the minimum of -y_i r + w_i r^2 / 2 over r = c - s, where the slack s lies between the row's bounds.
struct Penalty {
  // Returns the r of that minimum at c + change. The bound is subtracted first, so that a small change is not rounded
  // away.
  double residual(size_t i, double c, double change = 0) const {
    return std::clamp(multipliers[i] / weights[i], (c - rows.upper[i]) + change, (c - rows.lower[i]) + change);
  }
  // Returns whether s is at a bound, so that P_i is curved.
  bool is_active(size_t i, double residual) const {
    return residual != multipliers[i] / weights[i] || rows.lower[i] == rows.upper[i];
  }
  double term(size_t i, double residual) const { return residual * (weights[i] * residual / 2 - multipliers[i]); }
  // Returns -P_i', which is the next estimate of y_i.
  double estimate(size_t i, double residual) const {
    return is_active(i, residual) ? multipliers[i] - weights[i] * residual : 0;
  }
  // Returns whether two residuals lie on different quadratic pieces.
  bool switches(size_t i, double before, double after) const {
    const double a = estimate(i, before);
    const double b = estimate(i, after);
    return rows.lower[i] < rows.upper[i] && ((a > 0) != (b > 0) || (a < 0) != (b < 0));
  }

  const Rows& rows;
  Array multipliers;
  Array weights;
};

class PenaltyModel {
 public:
  PenaltyModel(const Penalty& penalty, const LagrangianHessian& hessian, const Budget& budget);

  struct Minimum {
    Array step;
    // These are the estimates of the multipliers at the minimum.
    Array multipliers;
  };

  // Minimizes the model with `values` in place of c, from the step `start`. Returns nothing if the model turns out not
  // to be convex.
  std::optional<Minimum> minimize(const NlpIterate& at, ConstVector values, Array start);

 private:
  enum class Outcome { kDone, kUnfinished, kNotConvex };

  void start_from(Array step);
  Outcome primal_dual_active_set();
  Outcome primal_active_set();
  // These return g + Bd, and the gradient of the whole model.
  Array smooth_gradient() const;
  Array gradient() const;
  Array residuals(const Array& step) const;
  Array estimates(const Array& residuals) const;
  double value(const Array& step) const;
  bool is_at_bound(size_t j, double move) const { return move < 0 ? step_[j] <= lower_[j] : step_[j] >= upper_[j]; }
  bool release(const Array& gradient);
  std::optional<Array> newton_step(const Array& smooth, const Array& residuals);
  bool advance(const Array& smooth, const Array& move);
  double minimize_along(const Array& smooth, const Array& move, double longest) const;

  const Penalty& penalty_;
  const Rows& rows_;
  const LagrangianHessian& hessian_;
  const Budget& budget_;
  NewtonSystem system_;
  const NlpIterate* at_ = nullptr;
  ConstVector values_;
  Array step_;
  // These are the bounds on the step.
  Array lower_ = Array(rows_.variables());
  Array upper_ = Array(rows_.variables());
  // An entry is infinite for a variable that is fixed at a bound, and 0 for a free one.
  Array fixed_ = Array(rows_.variables());
};

}  // namespace thw
