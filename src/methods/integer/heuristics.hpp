// Primal heuristics: rounding with propagation, diving, and the neighbourhoods of RINS and RENS. Each starts from an
// optimal relaxation. Rounding and diving restore the domain and the basis, but not the values of the relaxation.
//
// Berthold, "Primal heuristics for mixed integer programs" (2006).
#pragma once

#include "methods/integer/subproblem.hpp"

namespace thw::integer {

// Fixes the integer variables one by one at their rounded values, propagates after each, and solves the relaxation for
// the rest within `pivots` pivots.
void round_and_propagate(Subproblem& problem, int64_t pivots);

// The rules are those of coefficient, pseudocost, vector length, fractional and guided diving.
enum class DiveRule { kLocks, kPseudocosts, kVectorLength, kNearest, kGuided };
inline constexpr int kDiveRules = 5;

// Diving rounds one variable and solves the relaxation again, until that is integral or both roundings are cut off.
// `incumbent` is empty if there is none.
void dive(Subproblem& problem, DiveRule rule, ConstVector incumbent, int64_t pivots);

// Fixes about this fraction of the free integer variables in the domain. RINS (Danna, Rothberg and Le Pape, 2005) fixes
// them at the values of the incumbent, first where the relaxation agrees with it. Without an incumbent, RENS (Berthold,
// 2014) fixes them at the rounded values of the relaxation. Returns false if the domain becomes infeasible.
bool fix_neighbourhood(Subproblem& problem, ConstVector incumbent, double fraction);

}  // namespace thw::integer
