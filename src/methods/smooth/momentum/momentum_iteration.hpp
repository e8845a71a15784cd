// x' = x - step g + momentum (x - x_before), with coefficients from a schedule and no line search.
//
// Constants that are known are trusted, even into divergence. Others are estimated from the Hessian, and then the
// iteration runs in cycles: one that climbs above its own start is abandoned for a more careful one.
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
  // Those of iteration k of a cycle, counted from 0, given the ones before.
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
  // Corrections that the cycles so far have called for: to L, to mu, and to how far one may travel.
  double margin_;
  double caution_ = 1;
  double reach_ = 0;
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
