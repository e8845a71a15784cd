#pragma once

#include <optional>

#include "engine/result.hpp"
#include "model/problem.hpp"

namespace thw {

// Checks the KKT conditions at x, with estimated multipliers if none are given. The result has the fields of
// thw_problem_check_kkt.
Result check_kkt(const Problem& problem, ConstVector x, std::optional<ConstVector> multipliers, double tolerance);

}  // namespace thw
