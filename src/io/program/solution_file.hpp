// Solution files: our own, and for reading those of other solvers too.
#pragma once

#include "model/program/program.hpp"
#include "model/program/solution.hpp"

namespace thw {

// `status` is the name of one of ours.
Solution::Claim claim_of_status(std::string_view status);

void write_solution(const Program& program, const Solution& solution, std::string_view status, const std::string& path);

// The format is told from the content.
Solution read_solution(const Program& program, const std::string& path);

}  // namespace thw
