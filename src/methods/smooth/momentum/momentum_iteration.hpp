// A MomentumIteration steps to x' = x - step g + momentum (x - x_before), with coefficients from a schedule and no line
// search. Gradient descent, the heavy ball and Chebyshev iteration differ only in their schedules.
//
// Known constants L and mu are trusted, even if the iteration then diverges. Unknown ones are estimated from the
// Hessian, and the iteration then runs in cycles. No iterate of a cycle is above the cycle's starting value by more
// than rounding: such a step abandons the cycle, and the next one uses more cautious constants.
#pragma once

#include <functional>

#include "engine/smooth/curvature.hpp"
#include "engine/smooth/gradient_certifier.hpp"
#include "methods/smooth/momentum/constants.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {

struct Coefficients {
  double step;
  double momentum;
};

struct Schedule {
  bool needs_smoothness;
  bool needs_strong_convexity;
  // Returns the coefficients of iteration k of a cycle, counted from 0, given those of the iteration before.
  std::function<Coefficients(int64_t k, const Constants& constants, Coefficients before)> coefficients;
  bool keeps_average = false;
};

class MomentumIteration final : public SmoothMethod {
 public:
  MomentumIteration(Context& context, Schedule schedule);

  Step step() override;
  void report(Result& result) const override;

 private:
  void begin_cycle();
  bool abandon_cycle();
  void end_cycle();
  void move_to(PointRef point);

  Schedule schedule_;
  Constants known_;
  Constants constants_;
  bool estimating_;
  Curvature curvature_;
  SpectrumEstimate spectrum_{};
  // The outcomes of past cycles adjust these factors on the estimates of L and mu, and the distance a cycle may travel.
  double smoothness_factor_;
  double mu_factor_ = 1;
  double max_distance_ = 0;
  PointRef cycle_start_;
  int64_t cycle_length_ = 0;
  int64_t k_ = 0;
  Coefficients last_{};
  PointRef before_;
  Buffer move_;
  Buffer average_;
  Stagnation stagnation_;
};

}  // namespace thw
