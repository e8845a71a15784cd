// Gradients from values alone. No probe leaves the bounds.
#pragma once

#include <array>

#include "base/function_ref.hpp"
#include "engine/smooth/point.hpp"
#include "model/bounds.hpp"

namespace thw {

// Per variable: one call, two calls, and four or more for an extrapolated estimate with a bound on its error.
enum class Accuracy { kForward, kCentral, kVerified };

class Differences {
 public:
  // The function's value, which is not finite outside the domain.
  using Probe = FunctionRef<double(ConstVector x)>;

  // A verified slope may be off by `share` of its size. Under constraints it must not: there a large slope cancels.
  Differences(size_t dimension, const Bounds* bounds, double share = 1e-3);

  // Writes point.gradient, and point.gradient_error when verified; steps are chosen so that rounding stays below
  // `tolerance`. False if some variable has no neighbour inside the domain.
  bool differentiate(Probe probe, Accuracy accuracy, double tolerance, Point& point);

 private:
  struct Sample {
    double offset;
    double rise;
  };
  struct Estimate {
    double slope;
    double error;
    // The sum of the weights of the values in the slope, and the two that are not the point's own.
    double weight = 0;
    std::array<Sample, 2> samples{};
  };
  // What two estimates, of which one has half the step, show of the function.
  struct Survey {
    double slope;
    double truncation;
    double noise_error;
    double signal;  // the largest change of the value
    double noise;   // of one value
    bool is_parabolic;
  };

  Sample sample(Probe probe, const Point& point, size_t i, double offset);
  double forward(Probe probe, const Point& point, size_t i);
  Estimate second_order(Probe probe, const Point& point, size_t i, double& step);
  Survey survey(Probe probe, const Point& point, size_t i, double& step);
  Estimate verified(Probe probe, const Point& point, size_t i, double step, double tolerance);
  double room(const Point& point, size_t i, double sign) const;

  const Bounds* bounds_;
  double share_;
  Buffer moved_;
  // For each variable, the factor by which its steps were found to need changing: below 1 where the truncation error
  // was too large, and above 1 where the noise hid the change of the value.
  Buffer stretch_;
};

}  // namespace thw
