// These functions compare the first derivatives that the callbacks of a constrained problem give with their values.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"

namespace thw {

// Returns a message that names an entry of the Jacobian or the gradient which the values contradict, if there is one.
std::optional<std::string> find_wrong_jacobian_or_gradient(ConstrainedOracle& oracle, const NlpIterate& at);

// Says why a solve stalled at this point, if a few more values show that a derivative is to blame.
std::optional<std::string> diagnose_derivatives(ConstrainedOracle& oracle, const NlpIterate& at);

// Returns true if the objective or a row has changed between two iterates by clearly more or less than its derivatives
// at both explain. This calls nothing, and gives only a reason for doubt.
bool step_contradicts_derivatives(ConstrainedOracle& oracle, const NlpIterate& from, const NlpIterate& to);

}  // namespace thw
