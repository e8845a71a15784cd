// The interior-point method solves a sequence of these problems, for a falling barrier parameter mu:
//
//   minimize  sigma f(x) - mu sum of log(gap)   subject to  D c(x) - s = 0.
//
// sigma and the diagonal D scale the objective and the rows. The slacks s carry the bounds of the rows, so an equality
// has a fixed slack. A gap is the distance of a variable or a slack from one of its bounds.
//
// The elastic form serves to restore feasibility. Its rows are D c(x) - s - p + n = 0 with p, n >= 0, and in place of
// the objective it has  rho sum of (p + n) + sqrt(mu) |W (x - reference)|^2 / 2.  Both forms have the same KKT pattern.
#pragma once

#include <cmath>

#include "engine/nonlinear/rows.hpp"

namespace thw::nonlinear_interior {

// A side is one finite bound of a primal entry. Its gap is sign * (entry - bound).
struct Side {
  int32_t index;
  // This is 1 for a lower bound and -1 for an upper one.
  float sign;
  double bound;
  // An entry with a single side is pulled toward it with this weight times mu, or the barrier would push it to
  // infinity.
  double damping;
};

struct PrimalDual {
  NlpIteratePtr at;
  // These are x and s, and in the elastic form p and n.
  Array primal;
  // The Lagrangian is  objective - y'residuals - z'gaps.
  Array y;
  Array z;

  // BarrierProblem::complete() derives the rest from `at` and `primal`.
  Array gaps;
  Array residuals;
  // This is the 1-norm of the residuals.
  double infeasibility = 0;
  // The barrier function is  objective + sqrt(mu) proximity + mu barrier.
  double objective = 0;
  double proximity = 0;
  double barrier = 0;
};

// These are the largest residuals of the optimality conditions. The two dual ones are divided by the mean size of the
// multipliers where that is large, since they cannot then be small in absolute terms.
struct OptimalityError {
  double for_parameter(double mu) const {
    return std::max({dual, primal, std::max(largest_product - mu, mu - least_product) * product_scale});
  }

  double dual = 0;
  double primal = 0;
  // These concern the products of a gap and its multiplier. Without sides the scale is 0.
  double least_product = 0;
  double mean_product = 0;
  double largest_product = 0;
  double product_scale = 0;
};

// Returns `value`, moved inside its bounds by `share` of their size or of their distance, whichever is less.
double pushed_inside(double value, double lower, double upper, double share);

class BarrierProblem {
 public:
  // The scales are taken from the derivatives at the start.
  BarrierProblem(const Rows& rows, const NlpIterate& start);
  // Returns the elastic form, which stays near this x.
  BarrierProblem elastic_form(ConstVector reference) const;

  const Rows& rows() const { return rows_; }
  size_t variables() const { return rows_.variables(); }
  size_t size() const { return lower_.size(); }
  bool is_elastic() const { return !reference_.empty(); }
  double objective_scale() const { return objective_scale_; }
  // A row without bounds has the scale 0.
  const Array& row_scales() const { return row_scales_; }
  const std::vector<Side>& sides() const { return sides_; }
  kernels::BoxView box() const { return {lower_, upper_}; }
  bool is_fixed(size_t k) const { return lower_[k] == upper_[k]; }

  // Calls visit(entry, row, coefficient) for each entry of s, p and n that is not fixed.
  template <class Visit>
  void for_each_row_variable(const Visit& visit) const {
    for (size_t block = 0, k = variables(); k < size(); ++block) {
      for (size_t i = 0; i < rows_.count(); ++i, ++k) {
        if (!is_fixed(k)) visit(k, i, block == 2 ? 1.0 : -1.0);
      }
    }
  }

  // Returns x with the slacks that its rows call for, pushed inside their bounds by this share.
  Array primal_at(const NlpIterate& at, double share) const;
  // Sets p and n to their best values for this x and s, which leaves no residual.
  void balance_elastic_variables(PrimalDual& point, double mu) const;
  // Moves each slack toward the value of its row, as far as that also lowers the barrier function.
  void reset_slacks(PrimalDual& point) const;
  void complete(PrimalDual& point) const;
  // Moves the sides on which the rows hold an entry. Returns false if there are none.
  bool widen_pinned_sides(const PrimalDual& point, double mu);

  static double barrier_function(const PrimalDual& point, double mu) {
    return point.objective + std::sqrt(mu) * point.proximity + mu * point.barrier;
  }
  // Writes the gradient of the objective by the primal entries, without the barrier.
  void objective_gradient(const PrimalDual& point, double mu, Array& out) const;
  // Adds the objective's own curvature, which only the elastic form has.
  void add_curvature(double mu, Vector diagonal) const;
  // Subtracts the gradient of y'residuals. A fixed entry becomes 0.
  void subtract_row_gradients(const PrimalDual& point, Vector gradient) const;
  // `gradient` is the result of that subtraction, and is overwritten.
  OptimalityError optimality_error(const PrimalDual& point, Vector gradient) const;

  // These convert multipliers of the rows to and from the units of the user's problem.
  void unscale_multipliers(ConstVector y, Array& out) const;
  Array scaled_multipliers(ConstVector y) const;

 private:
  void add_sides(size_t first);

  const Rows& rows_;
  double objective_scale_ = 1;
  Array row_scales_;
  Array lower_;
  Array upper_;
  std::vector<Side> sides_;
  Array reference_;
  // These are the squares of W.
  Array proximity_weights_;
};

}  // namespace thw::nonlinear_interior
