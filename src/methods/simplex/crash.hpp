#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

// The statuses of a first basis: the rows' own variables, or, with settings.crash, a triangular basis in which columns
// with few bounds have taken the place of equations.
//
// Bixby, "Implementing the simplex method: the initial basis" (1992).
std::vector<BasisStatus> first_basis(const Tableau& tableau);

}  // namespace thw
