// The local bounds of the variables at a node, and domain propagation: in a row a'x <= b, no term can exceed b minus
// the minimal activity of the other terms (Achterberg, "Constraint Integer Programming", 2007). The objective cutoff is
// propagated as one more row.
//
// Each bound change is pushed on a trail, from which it is undone on backtracking. Along the trail the bounds only
// tighten. The activities are updated incrementally and collect rounding errors, so they only select the rows to
// propagate; every deduction uses an activity that is computed from scratch.
#pragma once

#include "methods/integer/known_optimum.hpp"

namespace thw::integer {

struct BoundChange {
  // Returns the complementary bound, which makes sense for an integer variable only.
  BoundChange opposite() const { return {column, !upper, upper ? value + 1 : value - 1}; }

  int column;
  bool upper;
  double value;
};

class Domain {
 public:
  explicit Domain(const Mip& mip);

  double lower(int j) const { return lower_[j]; }
  double upper(int j) const { return upper_[j]; }
  bool is_fixed(int j) const { return lower_[j] == upper_[j]; }
  bool is_binary(int j) const { return integer_[j] != 0 && upper_[j] - lower_[j] == 1; }
  bool is_tighter(const BoundChange& change) const {
    return change.upper ? change.value < upper_[change.column] : change.value > lower_[change.column];
  }

  // Changes a bound if the new one is tighter.
  void tighten(const BoundChange& change);
  // Does the same for a bound that no improving solution violates, as opposed to a branching decision. `reason` names
  // the deduction for check_deductions.
  void deduce(const BoundChange& change, std::string_view reason);
  // Returns false if the domain is infeasible. The only meaningful call after that is undo_to().
  bool propagate();
  bool impose(const BoundChange& change) {
    tighten(change);
    return propagate();
  }
  // Restricts the domain to the points with cost'x <= rhs. undo_to() does not undo this.
  void set_objective_limit(double rhs);

  // Returns the known optimum of check_deductions if it is within the bounds and the objective limit, and otherwise
  // null.
  const std::vector<double>* contained_optimum() const;

  size_t mark() const { return trail_.size(); }
  // Backtracks to a mark, which must have been taken after a successful propagation.
  void undo_to(size_t mark);
  // Lists the bounds that have changed since a mark, with their present values.
  void changes_since(size_t mark, std::vector<BoundChange>& changes) const;

  // Returns the number of matrix entries visited so far.
  int64_t work() const { return work_; }

 private:
  struct Row {
    double slack = 0;          // This is the rhs minus the finite part of the minimal activity.
    double largest_range = 0;  // No term has a wider range, so with this much slack no bound can change.
    double rhs = 0;
    int unbounded = 0;  // This counts the terms that are unbounded below.
    bool queued = false;
  };
  struct Undo {
    BoundChange change;
    double before;
  };

  void add_row(const Compressed& matrix, int row_index, double sign, double rhs);
  template <bool kTightening>
  void move_bound(int column, bool upper, double value);
  void enqueue(int row);
  double recompute_activity(int row);
  void propagate_row(int row);
  void tighten_from_row(int row, int column, double weight, double residual, double size);

  std::vector<char> integer_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  Compressed terms_;  // Each finite row bound gives one row a'x <= b, and row 0 is the objective.
  std::vector<Row> rows_;
  // List 2j holds the rows whose minimal activity depends on the lower bound of j, and list 2j + 1 those for the upper.
  Compressed watchers_;
  std::vector<Undo> trail_;
  std::vector<int> queue_;
  std::optional<std::vector<double>> known_optimum_;
  bool infeasible_ = false;
  int64_t work_ = 0;
};

}  // namespace thw::integer
