// The postsolve stack. Presolve pushes a record for each reduction, and postsolve undoes them in reverse order. After
// each undo the values, duals and basis solve the program as it was before that reduction.
#pragma once

#include "methods/presolve/linked_matrix.hpp"
#include "methods/presolve/lp.hpp"

namespace thw {

// Columns and rows keep their indices in the original Lp. A redundant row needs no record, since it is basic.
struct Reduction {
  enum class Kind : std::int8_t {
    // The column is fixed at `value` with `status`. If that is kBasic, the sign of its reduced cost decides.
    kFixedColumn,
    // The row had one entry, and was turned into bounds of its column. The flags tell which bounds it tightened.
    kSingletonRow,
    // The row can be met only at its bound `status`, with each of its columns at a bound. They are fixed next.
    kForcingRow,
    // The column was substituted out by the row, taken as an equation with the right-hand side `value`.
    kSubstitution,
    // The bounds of the column were transferred to `partner`, the other column of an equation with two entries. The
    // flags tell which bounds were tightened. The column is substituted out next.
    kDoubletonEquation,
    // The column was a singleton in this equation, and was removed as its slack, which made the row a ranged one.
    kSlackColumn,
  };

  Kind kind;
  BasisStatus status = BasisStatus::kBasic;
  bool tightened_lower = false;
  bool tightened_upper = false;
  int row = -1;
  int column = -1;
  double entry = 0;  // This is the coefficient of the column in the row.
  double cost = 0;
  double value = 0;
  SparseEntry partner{};
  // These locate in Postsolve::terms the row and the column as they were at the time of the reduction.
  Range row_terms;
  Range column_terms;
};

struct Postsolve {
  // Maps a point of the reduced program to one of the original. It restores the duals and statuses of the rows, but not
  // their activities. With `as_ray` the values and duals are directions, to which costs and right-hand sides add
  // nothing.
  LpPoint restore(const LpPoint& reduced, bool as_ray = false) const;

  size_t original_size = 0;
  // The removed columns add this constant to the objective.
  double constant = 0;
  // This holds the original index of each column and row of the reduced program.
  std::vector<int> kept;
  std::vector<Reduction> reductions;
  std::vector<SparseEntry> terms;
};

}  // namespace thw
