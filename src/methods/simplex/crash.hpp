#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

// Returns the statuses of the initial basis. That is the slack basis or, with settings.crash, a triangular crash basis,
// in which columns with few bounds replace the slacks of equality rows.
//
// Bixby, "Implementing the simplex method: the initial basis" (1992).
std::vector<BasisStatus> initial_basis(const Tableau& tableau);

}  // namespace thw
