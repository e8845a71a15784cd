#pragma once

#include "engine/result.hpp"
#include "model/program/program.hpp"
#include "model/program/solution.hpp"

namespace thw {

// Checks a solution from any source. The fields of the result are listed at thw_problem_check.
Result check_solution(const Program& program, const Solution& solution, double tolerance);

}  // namespace thw
