// How far one cost or one right-hand side can move, with all else fixed, before an optimal basis stops being so.
#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

struct Intervals {
  std::vector<double> lower;
  std::vector<double> upper;
};

// Both take an optimal tableau with its true costs and bounds, and give values in the units of the program.
Intervals cost_ranges(Tableau& tableau);

// A row's right-hand side is the bound that it rests on, or, if it is basic, its nearer bound.
Intervals rhs_ranges(Tableau& tableau);

}  // namespace thw
