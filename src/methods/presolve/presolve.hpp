// LP presolve. It removes redundant, singleton and forcing rows, doubleton equations, fixed and dominated columns,
// slack columns and implied free columns, and applies dual fixing.
//
// Presolve never declares a program infeasible or unbounded. It stops instead, and leaves the cause in place for a
// solver to prove.
//
// Andersen and Andersen, "Presolving in linear programming" (1995).
#pragma once

#include "base/function_ref.hpp"
#include "methods/presolve/postsolve.hpp"

namespace thw {

// Each list is empty, or has a flag for each column.
struct ColumnMarks {
  // These columns also occur outside the Lp, as in a quadratic term or a cone, and are never removed.
  std::span<const char> pinned;
  // These columns are integer, and must have integer bounds. If there are any, postsolve gives valid values only, and
  // no valid duals or basis.
  std::span<const char> integer;
};

// `between_rounds` may throw, to end a presolve that has run out of time.
std::pair<Lp, Postsolve> presolve(const Lp& lp, const ColumnMarks& marks, FunctionRef<void()> between_rounds);

}  // namespace thw
