#pragma once

#include <optional>
#include <string>

#include "engine/smooth/oracle.hpp"

namespace thw {

// Runs `probes` after a solve has ended, when a limit only costs what they would have
// shown. False if one did.
bool try_probing(FunctionRef<void()> probes);

// A message that names an entry of the callback's gradient or Jacobian which the values contradict, if there is one.
std::optional<std::string> find_wrong_derivative(Oracle& oracle, const Point& point);
std::optional<std::string> find_wrong_gradient(ValueFunction value_at, const Point& point, const Bounds* bounds);

// Why no step from `point` makes progress, if a few more values along its gradient can tell.
std::optional<std::string> diagnose_stall(Oracle& oracle, const Point& point);

// The function along a direction of descent, which may be followed for four times `step`.
struct DescentRay {
  FunctionRef<double(double length)> value_at;
  double value;
  double slope;
  double step;
};

std::optional<std::string> diagnose_stall(const FunctionTraits& traits, const DescentRay& ray);

// A distance from x at which differences of values show the slope.
double probing_step(ConstVector x);

}  // namespace thw
