// Sensitivity analysis: it finds the interval in which one cost or one right-hand side can move, with all other data
// fixed, while the basis stays optimal.
#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

struct Intervals {
  std::vector<double> lower;
  std::vector<double> upper;
};

// Both functions take an optimal tableau without shifts, and return values in the units of the program.
Intervals cost_ranges(Tableau& tableau);

// The right-hand side of a nonbasic row is its active bound, and that of a basic row is its nearer bound.
Intervals rhs_ranges(Tableau& tableau);

}  // namespace thw
