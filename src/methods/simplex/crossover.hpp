// Crossover from an optimal interior point to an optimal basis. The dual phase pushes the reduced costs of the basic
// variables to 0, and the primal phase pushes the superbasic variables to their bounds. A push that is blocked ends in
// a pivot. Rounding errors may leave a few pivots for the simplex method.
//
// Megiddo, "On finding primal- and dual-optimal bases" (1991).
#pragma once

#include "base/function_ref.hpp"
#include "model/program/program.hpp"

namespace thw {

// Returns the statuses of the variables and then of the rows. It checks for interrupts, and so may throw.
std::vector<BasisStatus> crossover_to_basis(const Program& program, ConstVector x, ConstVector multipliers);

}  // namespace thw
