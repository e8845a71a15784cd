// Other programs that are made from a given one. Neither takes integer variables.
#pragma once

#include "model/program/program.hpp"

namespace thw {

// min c'z + constant + z'Qz / 2 subject to Az = b and z >= 0. A maximum becomes the minimum of the negative.
Program standard_form(const Program& program);

// The point of `program` that the point z of its standard form stands for.
std::vector<double> point_from_standard_form(const Program& program, ConstVector z);

// Its optimum equals that of `program`, and its row j has x[j] for a multiplier. Its first variables are the
// multipliers of the rows of `program`; for a ranged row that is only the part of the lower side.
Program dual_program(const Program& program);

}  // namespace thw
