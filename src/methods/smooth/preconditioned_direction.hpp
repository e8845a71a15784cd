#pragma once

#include <optional>

#include "methods/smooth/direction.hpp"
#include "methods/smooth/metric.hpp"

namespace thw {

// The variables that a Direction works in.
struct Frame {
  std::optional<kernels::BoxView> box;
  // Whether the Hessian is near the identity, so that minus the gradient is a good step as it stands.
  bool well_scaled;
};

// The direction that `make` gives, working in the variables that the option "preconditioner" asks for.
std::unique_ptr<Direction> preconditioned(const Options& options, Oracle& oracle,
                                          FunctionRef<std::unique_ptr<Direction>(const Frame&)> make);

}  // namespace thw
