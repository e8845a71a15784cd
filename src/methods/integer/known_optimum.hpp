// The test mode check_deductions. The model then carries a point that is known to be optimal, and the first deduction
// that cuts it off is an error. A dual reduction may keep a different optimum, so after presolve the point only has to
// be feasible in the remaining columns, with an objective that is no worse.
#pragma once

#include <string_view>

#include "methods/integer/mip.hpp"
#include "methods/simplex/tableau.hpp"

namespace thw::integer {

[[noreturn]] void fail_optimum_cut_off(std::string_view deduction);

// Returns whether a sum whose terms have this size exceeds its limit by no more than the tolerance and rounding allow.
inline bool is_within_rounding(double excess, double size) {
  return excess <= kSimplexTolerance + kRelativeRoundingError * size;
}
// The objective of a relaxation is less accurate than a plain sum, so its size is multiplied by this.
inline constexpr double kObjectiveErrorFactor = 1e3;

// Returns the objective of the known optimum, or infinity if the model has none.
double known_objective(const Mip& mip);

// Fails if the model has a known optimum that is infeasible, or whose objective exceeds this one.
void require_known_optimum(const Mip& mip, double objective, std::string_view deduction);

}  // namespace thw::integer
