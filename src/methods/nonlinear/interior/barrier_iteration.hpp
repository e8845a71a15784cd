// This takes primal-dual Newton steps on one form of the barrier problem, regular or elastic, and owns its iterate, its
// barrier parameter and its filter.
#pragma once

#include "methods/nonlinear/interior/barrier_parameter.hpp"
#include "methods/nonlinear/interior/filter_search.hpp"

namespace thw::nonlinear_interior {

// The phases of a solve share these.
struct Tools {
  const Context& context;
  ConstrainedOracle& oracle;
  LagrangianHessian& hessian;
  PrimalDualSystem& system;
};

class BarrierIteration {
 public:
  enum class Outcome {
    kMoved,
    // No point along the step was acceptable, or there was no step.
    kFailed,
    // The steps are lost in rounding, and mu is negligible.
    kExhausted,
  };

  // The problem must outlive this, and the point must be complete.
  BarrierIteration(const Tools& tools, const BarrierProblem& problem, PrimalDual start, BarrierParameter mu);

  // Takes one step. `goal` is as for BarrierParameter::update(). After an interrupt this goes on where it was.
  Outcome step(double goal);
  // Goes on from another point.
  void restart_at(PrimalDual point);

  const PrimalDual& point() const { return point_; }
  // These are the point's multipliers of the rows, in the user's units.
  const Array& multipliers() const { return multipliers_; }
  const OptimalityError& error() const { return error_; }
  BarrierParameter& mu() { return mu_; }
  const BarrierParameter& mu() const { return mu_; }
  FilterSearch& search() { return search_; }

 private:
  // A watchdog takes a few full steps without a line search, and returns here if none of them is acceptable
  // (Chamberlain, Powell, Lemarechal and Pedersen, 1982).
  struct Watchdog {
    PrimalDual point;
    FilterSearch search;
    BarrierParameter mu;
    int steps = 0;
  };

  void linearize();
  bool solve(ConstVector residuals, PrimalDualStep& step);
  double slope_of(const PrimalDualStep& step) const;
  bool compute_step();
  void raise_bound_multipliers();
  bool prepare_search(double goal);
  bool is_tiny() const;
  void move_multipliers(PrimalDual& trial, double length) const;
  void accept();
  bool reduces_error();
  bool step_under_watchdog();

  Tools tools_;
  const BarrierProblem& problem_;
  PrimalDual point_;
  BarrierParameter mu_;
  FilterSearch search_;
  // These are the gradients of the objective, and of the Lagrangian without its bounds' terms.
  Array objective_gradient_;
  Array gradient_;
  Array work_;
  Array multipliers_;
  OptimalityError error_;
  Array targets_;
  PrimalDualStep step_;
  PrimalDualStep affine_;
  std::optional<Watchdog> watchdog_;
  int shortened_steps_ = 0;
  int tiny_steps_ = 0;
  int error_steps_ = 0;
  bool has_updated_parameter_ = false;
  bool is_searching_ = false;
};

}  // namespace thw::nonlinear_interior
