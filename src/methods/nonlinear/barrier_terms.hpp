// Each finite bound of a variable or of an inequality row has a barrier term -mu log(s), where s is its slack and mu =
// 1 / tau.
//
// Arrays over variables and rows hold the variables first. Where the feasible set is unbounded and the objective flat,
// the logarithm would push a slack to infinity. So past its cutoff R a term levels off: its multiplier mu / s becomes
// mu (2R - s) / R^2, and 0 from 2R on. That is convex, and keeps multiplier * slack <= mu, on which the bound m / tau
// rests.
#pragma once

#include "methods/nonlinear/scales.hpp"

namespace thw {

// Bounds with no number between them fix their variable, and have no terms.
bool is_fixed(double lower, double upper);

class BarrierTerms {
 public:
  explicit BarrierTerms(const Rows& rows);

  size_t count() const { return inequalities_.size(); }

  // Starts at these values. Each cutoff is `cutoff` times the larger of the slack and the scale of its variable or row.
  void begin(ConstVector values, const Scales& scales, double mu, double cutoff);

  double value(ConstVector values, double mu) const;
  // Returns minus the gradient in the values. These are the multipliers -1 / (tau g), with the signs of sensitivities.
  Array primal_multipliers(ConstVector values, double mu) const;
  // Returns the second derivatives in the primal-dual form z / s. When mu has just fallen, that predicts the change of
  // a slack better than the primal form mu / s^2.
  Array weights(ConstVector values) const;

  // Returns the longest step along `change`, at most 1, that leaves each slack a hundredth of its size.
  double fraction_to_boundary(ConstVector values, ConstVector change) const;
  // Returns whether a step keeps enough of each slack, by the same rule.
  bool keeps_distance(ConstVector from, ConstVector to) const;
  // Returns the sum of the squared relative changes that the step predicts for the multipliers.
  double multiplier_change(ConstVector values, ConstVector change, double mu) const;

  // Moves the duals z to what the full Newton step `change` predicted, after a step to `reached`.
  void update_duals(ConstVector values, ConstVector change, ConstVector reached, double mu);

 private:
  struct Inequality {
    double slack(ConstVector values) const { return sign * (values[index] - bound); }
    double barrier_slope(double slack) const {
      return slack <= cutoff ? 1 / slack : std::max(0.0, 2 - slack / cutoff) / cutoff;
    }
    double weight(double slack) const { return dual / std::min(slack, cutoff); }

    size_t index;
    double sign;
    double bound;
    double cutoff = kInfinity;
    double dual = 0;
  };

  std::vector<Inequality> inequalities_;
};

}  // namespace thw
