// The LP text format of CPLEX.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

Program read_lp(Document& document);

std::string lp_text(const Program& program, Warnings& warnings);

}  // namespace thw
