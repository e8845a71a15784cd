#pragma once

#include <optional>

#include "methods/smooth/direction.hpp"
#include "methods/smooth/metric.hpp"

namespace thw {

// This describes the variables that a Direction works in.
struct ScaledSpace {
  std::optional<kernels::BoxView> box;
  // The variables are well scaled if the Hessian is near the identity, so that -g is a good step without scaling.
  bool well_scaled;
};

// Returns the direction that `make` builds, in the variables that the option "preconditioner" asks for.
std::unique_ptr<Direction> preconditioned(const Options& options, Oracle& oracle,
                                          FunctionRef<std::unique_ptr<Direction>(const ScaledSpace&)> make);

}  // namespace thw
