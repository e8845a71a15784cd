// A solve without a start begins at 0, projected on the bounds. Formulas often have a pole just there, as 1/x and
// log(x) do, so for them another point is found. A callback is never called for this, since its calls are counted.
#pragma once

#include "model/problem.hpp"

namespace thw {

// Returns a point within the bounds at which the problem's formulas have finite values and derivatives. It is empty if
// the usual start is such a point, or if none was found.
std::vector<double> find_start_in_domain(const Problem& problem);

}  // namespace thw
