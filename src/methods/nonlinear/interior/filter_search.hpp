// This is the filter line search of Waechter and Biegler (sections 2.3 and 2.4). A trial point must lower either the
// infeasibility or the barrier function, and be admitted by the filter. Near feasibility, a step that promises a real
// decrease of the barrier function must achieve it (the switching and Armijo conditions). A first trial that fails by
// the curvature of the rows gets second-order corrections.
#pragma once

#include "base/function_ref.hpp"
#include "engine/nonlinear/constrained_oracle.hpp"
#include "methods/nonlinear/interior/filter.hpp"
#include "methods/nonlinear/interior/primal_dual_system.hpp"

namespace thw::nonlinear_interior {

// Returns the longest step length up to 1 that keeps 1 - `fraction` of each of these positive values.
double step_to_boundary(ConstVector values, ConstVector changes, double fraction);

class FilterSearch {
 public:
  // This finds the step for other residuals, with the same matrix.
  using Resolve = FunctionRef<void(ConstVector residuals, PrimalDualStep& step)>;

  FilterSearch(ConstrainedOracle& oracle, const BarrierProblem& problem, double first_infeasibility);

  // Prepares a search along a step, on which the barrier function has this slope.
  void begin(const PrimalDual& from, const PrimalDualStep& step, double mu, double fraction, double slope);
  // Returns true once trial() is acceptable and has its derivatives. A correction replaces the step. After an interrupt
  // this goes on where it was.
  bool finish(const PrimalDual& from, PrimalDualStep& step, Resolve resolve);
  // Evaluates trial() at the longest step length, whatever its values. Returns false outside the domain.
  bool take_longest_step(const PrimalDual& from, const PrimalDualStep& step);

  // The multipliers of the trial point are not set.
  PrimalDual& trial() { return trial_; }
  double step_length() const { return length_; }
  // Returns whether the search had to backtrack.
  bool was_shortened() const { return trials_ > 0; }

  // The barrier function changes with mu, and the filter is then void.
  void clear_filter() { filter_.clear(); }
  // Makes the filter refuse what is no better than the point from which the search began.
  void forbid_start();
  // Returns whether the filter admits a point, and it improves on that from which the search began.
  bool improves(const PrimalDual& point) const;
  // Returns whether a point would have been accepted at the longest step length, and then updates the filter.
  bool accepts_later(const PrimalDual& point);

 private:
  bool evaluate(const PrimalDual& from, const PrimalDualStep& step, double length);
  bool meets_armijo(const PrimalDual& point, double length) const;
  bool is_better_than_start(const PrimalDual& point) const;
  bool accepts(const PrimalDual& point, double length);
  bool try_corrections(const PrimalDual& from, PrimalDualStep& step, Resolve resolve);
  double shortest_length() const;

  ConstrainedOracle& oracle_;
  const BarrierProblem& problem_;
  Filter filter_;
  // No point may exceed the first of these, and below the second the switching condition applies.
  double max_infeasibility_;
  double small_infeasibility_;

  double mu_ = 0;
  double fraction_ = 0;
  double slope_ = 0;
  double start_value_ = 0;
  double start_infeasibility_ = 0;
  // The switching condition holds for step lengths above this.
  double switching_length_ = 0;
  double longest_ = 0;
  double length_ = 0;
  int trials_ = 0;
  bool has_corrected_ = false;
  // These tell when the filter alone has been cutting steps short.
  bool was_blocked_by_filter_ = false;
  int blocked_searches_ = 0;
  int filter_resets_ = 0;
  PrimalDual trial_;
  PrimalDualStep correction_;
};

}  // namespace thw::nonlinear_interior
