// The standard form and the dual of a program. Neither conversion accepts integer variables.
#pragma once

#include "model/program/program.hpp"

namespace thw {

// Returns the program as: minimize c'z + constant + z'Qz / 2 subject to Az = b and z >= 0. A maximization becomes the
// minimization of the negated objective.
Program standard_form(const Program& program);

// Maps a point z of the standard form back to a point of `program`.
std::vector<double> point_from_standard_form(const Program& program, ConstVector z);

// Returns the LP dual. Its optimum equals that of `program`, and the multiplier of its row j is x[j]. Its first
// variables are the multipliers of the rows of `program`; for a ranged row that is only the multiplier of the lower
// bound.
Program dual_program(const Program& program);

}  // namespace thw
