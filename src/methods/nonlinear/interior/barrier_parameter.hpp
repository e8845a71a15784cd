// This chooses the barrier parameter mu. The monotone rule of Fiacco and McCormick lowers it whenever the barrier
// problem is solved to within a multiple of mu. The adaptive rule chooses it anew in each iteration, and falls back on
// the monotone rule while the iterates make no progress.
//
// Nocedal, Waechter and Waltz, "Adaptive barrier update strategies for nonlinear interior methods" (2009).
#pragma once

#include "methods/nonlinear/interior/barrier_problem.hpp"
#include "methods/nonlinear/interior/filter.hpp"

namespace thw::nonlinear_interior {

class BarrierParameter {
 public:
  BarrierParameter(double first, bool is_adaptive) : value_(first), is_adaptive_(is_adaptive), is_free_(is_adaptive) {}

  double value() const { return value_; }
  // Returns whether this iteration is to call adapt().
  bool is_free() const { return is_free_; }
  int64_t changes() const { return changes_; }
  // A step covers at most this fraction of the way to a bound.
  double fraction_to_boundary() const;

  // Begins an iteration at this point. `goal` is a mu that should meet the tolerance; it is passed only slowly.
  void update(const PrimalDual& point, const OptimalityError& error, double goal);
  // Applies Mehrotra's rule, given the mean product that the step for mu = 0 would leave.
  void adapt(const OptimalityError& error, double predicted_product);
  // Turns to the monotone rule. Returns false if it was in force already.
  bool fix(const OptimalityError& error);
  // Lowers mu, because its barrier problem cannot be solved any better. Returns false if it is negligible already.
  bool force_decrease();

 private:
  void set(double value);
  void decrease();
  bool records_progress(const PrimalDual& point);

  double value_;
  double goal_ = 0;
  double largest_ = 0;
  double error_ = kInfinity;
  bool is_adaptive_;
  bool is_free_;
  int64_t changes_ = 0;
  // This records the points at which the adaptive rule has made progress.
  Filter progress_;
};

}  // namespace thw::nonlinear_interior
