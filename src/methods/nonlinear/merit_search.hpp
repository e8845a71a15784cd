// This is a backtracking line search on a merit function of the objective and the rows.
//
// A full step d can fail merely because the rows are curved, which is the Maratos effect (Nocedal and Wright, 2006,
// section 15.5). The search then follows x + t d + t^2 e, where the second-order correction e leads back to the values
// of the linearized rows. The curve stays inside the bounds, as each of its points is a convex combination of x, x + d
// and x + d + e.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"
#include "methods/smooth/line_search/backtracking.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"

namespace thw {

class Merit : public Interface {
 public:
  // Each of these takes the trial point at step length t. admits() sees only its rows, so that the objective is not
  // evaluated at a point that it rejects.
  virtual bool admits(const NlpIterate& trial, double step) const = 0;
  virtual double value(const NlpIterate& trial, double step) const = 0;
  virtual double slope(const NlpIterate& trial, double step, ConstVector tangent) const = 0;

  // Returns the correction e for rows that exceed their linearization by `remainder`, or an empty array if there is
  // none.
  virtual Array correction(ConstVector remainder) = 0;
};

class MeritSearch {
 public:
  explicit MeritSearch(ConstrainedOracle& oracle) : oracle_(oracle) {}

  // The objective is evaluated only if `from` has a value.
  void begin(NlpIteratePtr from, Array direction, double value, double slope);

  // Returns the accepted point with its derivatives, or null. After an interruption it resumes where it stopped.
  NlpIteratePtr finish(Merit& merit);

  double step() const { return search_.step(); }
  // Returns the decrease of the merit function, or 0 if that was within its rounding error.
  double decrease() const { return decrease_; }

 private:
  Trial try_step(Merit& merit, NlpIteratePtr& iterate);
  bool try_second_order_correction(Merit& merit, const NlpIterate& trial);

  ConstrainedOracle& oracle_;
  // The factor of the Armijo condition has its customary value.
  static constexpr double kSufficientDecrease = 1e-4;
  Backtracking search_{kSufficientDecrease};
  RoundingFloor floor_;
  SearchStart opening_{};
  NlpIteratePtr from_;
  Array direction_;
  Array correction_;
  bool may_correct_ = false;
  double decrease_ = 0;
};

}  // namespace thw
