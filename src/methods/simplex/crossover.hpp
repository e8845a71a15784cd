// From an optimal point in the middle of its face to a basis. The dual values of a first basis are pushed to 0 and the
// other variables to their bounds, each move ending in a pivot if something blocks it. Rounding may leave a few steps
// for the simplex method.
//
// Megiddo, "On finding primal- and dual-optimal bases" (1991).
#pragma once

#include "base/function_ref.hpp"
#include "model/program/program.hpp"

namespace thw {

// The statuses of the variables and then the rows. check_interrupts() may throw.
std::vector<BasisStatus> push_to_basis(const Program& program, ConstVector x, ConstVector multipliers);

}  // namespace thw
