#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"

namespace thw {

// A message that names an entry of a callback's Jacobian or gradient which the values contradict, if there is one.
std::optional<std::string> find_wrong_derivative(ConstrainedOracle& oracle, const Sample& at);

// Why a solve stalled at this point, if a few more values show that a derivative is to blame.
std::optional<std::string> diagnose_derivatives(ConstrainedOracle& oracle, const Sample& at);

}  // namespace thw
