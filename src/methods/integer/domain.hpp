// The bounds of the variables at one place of the search, with the changes that led there, and their propagation: in
// a row a'x <= b, no term can exceed b less the least that the others add up to.
//
// Running sums only tell which rows are worth a look. Conclusions come from sums that are taken anew.
#pragma once

#include "methods/integer/known_optimum.hpp"

namespace thw::integer {

struct BoundChange {
  // For an integer variable: the bound that holds where this one does not.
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

  // Does nothing unless the bound is tighter.
  void tighten(const BoundChange& change);
  // The same for a bound that no better solution violates, as opposed to a branch. `reason` names the deduction.
  void deduce(const BoundChange& change, std::string_view reason);
  // False if no point is left. Then only undo_to() makes sense.
  bool propagate();
  bool impose(const BoundChange& change) {
    tighten(change);
    return propagate();
  }
  // From now on only points with cost'x <= limit count. It is not undone.
  void limit_cost(double limit);

  // The known optimum of the test mode, if it lies within the bounds and the limit of the cost; otherwise null.
  const std::vector<double>* held_optimum() const;

  size_t mark() const { return trail_.size(); }
  // To a mark that was taken after a propagation that left points.
  void undo_to(size_t mark);
  // The bounds that have changed since a mark, with their present values.
  void changes_since(size_t mark, std::vector<BoundChange>& changes) const;

  // The entries visited so far.
  int64_t work() const { return work_; }

 private:
  struct Row {
    double slack = 0;  // the limit less the least values of the terms that have one
    double reach = 0;  // with this much slack, no bound can change
    double limit = 0;
    int unbounded = 0;  // the terms without a least value
    bool queued = false;
  };
  struct Undo {
    BoundChange change;
    double before;
  };

  void add_row(const Compressed& matrix, int line, double sign, double limit);
  template <bool kTightening>
  void move_bound(int column, bool upper, double value);
  void enqueue(int row);
  double add_up(int row);
  void examine(int row);
  void bound_term(int row, int column, double weight, double room, double size);

  std::vector<char> integer_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  Compressed terms_;  // row 0 is the objective
  std::vector<Row> rows_;
  // Line 2j + 1 has the rows whose least value depends on the upper bound of j, and line 2j those of the lower.
  Compressed watchers_;
  std::vector<Undo> trail_;
  std::vector<int> queue_;
  std::optional<std::vector<double>> known_optimum_;
  bool empty_ = false;
  int64_t work_ = 0;
};

}  // namespace thw::integer
