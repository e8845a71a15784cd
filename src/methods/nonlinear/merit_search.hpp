// A line search on a function of the objective and the rows.
//
// A whole step d can fail merely because the rows are curved. The search then follows x + t d + t^2 e, where the
// second-order correction e leads back to what the linearized rows promised. The curve stays inside the bounds, as each
// of its points is a mean of x, x + d and x + d + e.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"
#include "methods/smooth/line_search/backtracking.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"

namespace thw {

class Merit {
 public:
  Merit() = default;
  Merit(const Merit&) = delete;
  Merit& operator=(const Merit&) = delete;
  virtual ~Merit() = default;

  // Each is about the trial at this step t. The first sees its rows only, and spares the objective a refused one.
  virtual bool admits(const Sample& trial, double step) const = 0;
  virtual double value(const Sample& trial, double step) const = 0;
  virtual double slope(const Sample& trial, double step, ConstVector tangent) const = 0;

  // The correction e, for rows that came out higher by `bend` than their linearization. Empty if there is none.
  virtual Array correction(ConstVector bend) = 0;
};

class MeritSearch {
 public:
  explicit MeritSearch(ConstrainedOracle& oracle) : oracle_(oracle) {}

  // The objective is evaluated only if `from` has a value.
  void begin(SamplePtr from, Array direction, double value, double slope);

  // The accepted point with its derivatives, or null. After an interruption it goes on where it was.
  SamplePtr finish(Merit& merit);

  double step() const { return search_.step(); }
  // By how much the merit fell, if that was more than its rounding error; else 0.
  double gain() const { return gain_; }

 private:
  Trial try_step(Merit& merit, SamplePtr& sample);
  bool bend_toward(Merit& merit, const Sample& trial);

  ConstrainedOracle& oracle_;
  Backtracking search_{1e-4};
  RoundingFloor floor_;
  Opening opening_{};
  SamplePtr from_;
  Array direction_;
  Array correction_;
  bool may_correct_ = false;
  double gain_ = 0;
};

}  // namespace thw
