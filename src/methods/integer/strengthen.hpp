// The presolve reductions that use integrality: bound propagation, merging of parallel rows, rounding of row bounds,
// coefficient tightening and probing. They tighten the relaxation and keep every column, so they need no postsolve.
//
// Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve reductions in mixed integer programming" (2020).
#pragma once

#include <optional>

#include "base/function_ref.hpp"
#include "methods/integer/mip.hpp"

namespace thw::integer {

// Returns the number of changes, or nothing if the model is infeasible.
std::optional<int> strengthen(Mip& mip, FunctionRef<bool()> is_interrupted);

// Marks as integer the continuous variables that are integral in some optimal solution, if the model has one.
void mark_implied_integers(Mip& mip);

}  // namespace thw::integer
