// The MPS basis format. It lists how a basis differs from the slack basis with all variables at their lower bounds. XL
// and XU make a variable basic and put a row at its lower or upper bound, and LL and UL put a variable at a bound.
#pragma once

#include "model/program/program.hpp"

namespace thw {

Basis read_basis(const Program& program, const std::string& path);

void write_basis(const Program& program, const std::string& path);

}  // namespace thw
