// This tells when the iterates of a phase have stopped getting anywhere. They make progress by a new least error or
// infeasibility, or by a new least objective at a point that is nearly feasible.
#pragma once

#include "methods/nonlinear/interior/barrier_problem.hpp"

namespace thw::nonlinear_interior {

class Progress {
 public:
  void observe(const PrimalDual& point, const OptimalityError& error) {
    const auto improves = [](double value, double& least, double margin) {
      if (!(value < least - margin)) return false;
      least = value;
      return true;
    };
    const double total = error.for_parameter(0);
    const double rounding = kRoundingShare * std::abs(point.objective);
    const bool has_less_error = improves(total, least_error_, total);
    const bool is_more_feasible =
        error.primal > kFeasible && improves(point.infeasibility, least_infeasibility_, point.infeasibility / 10);
    const bool is_lower = error.primal <= kNearlyFeasible && improves(point.objective, least_objective_, rounding);
    const bool has_changed = std::abs(point.objective - std::exchange(last_objective_, point.objective)) > rounding;
    ++steps_;
    idle_steps_ = has_less_error || is_more_feasible || is_lower ? 0 : idle_steps_ + 1;
    level_steps_ = idle_steps_ == 0 || has_changed || error.primal > kFeasible ? 0 : level_steps_ + 1;
  }

  bool has_stopped() const {
    return level_steps_ > kMaxLevelSteps || idle_steps_ > kMaxIdleSteps + (steps_ - idle_steps_) / 2;
  }
  void forgive() { idle_steps_ = level_steps_ = 0; }

 private:
  // The thresholds are for the largest residual of the scaled rows.
  static constexpr double kFeasible = 1e-9;
  static constexpr double kNearlyFeasible = 1e-2;
  static constexpr double kRoundingShare = 1e-12;
  // Iterates that only wander get this many steps, and more in a long solve. Feasible ones that no longer change the
  // objective are at the limit of the arithmetic, and get fewer.
  static constexpr int kMaxIdleSteps = 100;
  static constexpr int kMaxLevelSteps = 20;

  double least_error_ = kInfinity;
  double least_infeasibility_ = kInfinity;
  double least_objective_ = kInfinity;
  double last_objective_ = 0;
  int64_t steps_ = 0;
  int64_t idle_steps_ = 0;
  int64_t level_steps_ = 0;
};

}  // namespace thw::nonlinear_interior
