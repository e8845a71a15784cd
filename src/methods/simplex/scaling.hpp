#pragma once

#include "methods/presolve/lp.hpp"

namespace thw {

// Returns a unit (a scale factor) for each variable and row activity that brings the matrix entries near 1. The units
// are powers of two, so scaling causes no rounding errors.
std::vector<double> equilibrating_units(const Lp& lp);

// Returns the unit of the objective that brings the scaled costs near 1.
double objective_unit(const Lp& lp, ConstVector units);

}  // namespace thw
