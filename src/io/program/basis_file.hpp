// The MPS basis format. It lists how a basis differs from the one in which all rows are basic and all variables at
// their lower bounds: XL and XU swap a variable in for a row that then stands at its lower or upper side, and LL and UL
// put a variable at a bound.
#pragma once

#include "model/program/program.hpp"

namespace thw {

Basis read_basis(const Program& program, const std::string& path);

void write_basis(const Program& program, const std::string& path);

}  // namespace thw
