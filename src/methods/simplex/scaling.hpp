#pragma once

#include "methods/presolve/lp.hpp"

namespace thw {

// The unit of each variable and activity that brings the matrix entries near 1. Units are powers of two, so scaling
// rounds nothing.
std::vector<double> equilibrating_units(const Lp& lp);

// The unit of the objective that brings the scaled costs near 1.
double objective_unit(const Lp& lp, ConstVector units);

}  // namespace thw
