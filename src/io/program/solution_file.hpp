// These functions write solution files in Thalweg's format, and read that format and those of other solvers.
#pragma once

#include "model/program/program.hpp"
#include "model/program/solution.hpp"

namespace thw {

// `status` is the name of a status of this library.
Solution::Claim claim_of_status(std::string_view status);

void write_solution(const Program& program, const Solution& solution, std::string_view status, const std::string& path);

// The format is detected from the content.
Solution read_solution(const Program& program, const std::string& path);

}  // namespace thw
