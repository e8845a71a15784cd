// The test mode check_deductions. A model then carries a point that is known to be optimal, and the first deduction
// that cuts it off is an error. A reduction may prefer another optimum, so through presolve the point only has to stay
// feasible in the columns that are left, and no worse.
#pragma once

#include <string_view>

#include "methods/integer/mip.hpp"

namespace thw::integer {

[[noreturn]] void fail_cut_off(std::string_view deduction);

// Whether a sum that is `excess` above its limit, and has terms of this size, is still within rounding of it.
inline bool is_within_rounding(double excess, double size) { return excess <= 1e-7 + 1e-12 * size; }

// Infinite if the model has no known optimum.
double known_objective(const Mip& mip);

// Fails unless the known optimum, if there is one, is feasible with at most this objective.
void require_known_optimum(const Mip& mip, double objective, std::string_view deduction);

}  // namespace thw::integer
