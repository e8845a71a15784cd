// When a solve stalls, a few more values of the function often show why: the gradient is wrong, the function has a
// kink, or x is at the edge of the domain.
#pragma once

#include <optional>
#include <string>

#include "engine/smooth/oracle.hpp"

namespace thw {

// Runs `probes` after a solve has ended, when reaching a limit loses only what they would have shown. Returns false if
// a limit interrupted them.
bool try_probing(FunctionRef<void()> probes);

// These return a message that names an entry of the callback's gradient or Jacobian which the values contradict, if
// there is one.
std::optional<std::string> find_wrong_derivative(Oracle& oracle, const Point& point);
std::optional<std::string> find_wrong_gradient(ValueFunction value_at, const Point& point, const Bounds* bounds);

// Says why no step from `point` makes progress, if a few more values along its gradient can tell.
std::optional<std::string> diagnose_stall(Oracle& oracle, const Point& point);

// This is the function along a descent direction. It may be evaluated up to four times `step` away.
struct DescentRay {
  FunctionRef<double(double length)> value_at;
  double value;
  double slope;
  double step;
};

std::optional<std::string> diagnose_stall(const FunctionTraits& traits, const DescentRay& ray);

// Returns a distance from x at which differences of values show the slope.
double probing_step(ConstVector x);

}  // namespace thw
