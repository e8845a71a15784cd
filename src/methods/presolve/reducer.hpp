// A linear program during presolve, with the reductions as operations that also push their records on the postsolve
// stack. The rules in presolve.cpp decide which reductions apply. A removed row or column has no entries in the matrix.
#pragma once

#include "methods/presolve/postsolve.hpp"

namespace thw {

// The minimal and maximal activity of a sum of bounded terms. Infinite terms are counted separately, so that one term
// can be left out to give a residual activity.
struct ActivityBounds {
  void add(double weight, double lower, double upper);
  double least() const { return infinite_below > 0 ? -kInfinity : finite_below; }
  double greatest() const { return infinite_above > 0 ? kInfinity : finite_above; }
  ActivityBounds without(double weight, double lower, double upper) const;

  double finite_below = 0;
  double finite_above = 0;
  int infinite_below = 0;
  int infinite_above = 0;
  // The largest finite term determines the rounding error.
  double largest = 0;
};

class Reducer {
 public:
  Reducer(const Lp& lp, std::span<const char> integer);

  int size() const { return static_cast<int>(cost_.size()); }
  bool is_row(int index) const { return index >= variables_; }
  bool is_active(int index) const { return active_[index] != 0; }
  bool is_fixed(int index) const { return lower_[index] == upper_[index]; }
  bool is_integer(int column) const { return !integer_.empty() && integer_[column] != 0; }
  double lower(int index) const { return lower_[index]; }
  double upper(int index) const { return upper_[index]; }
  double cost(int column) const { return cost_[column]; }
  const LinkedMatrix& matrix() const { return matrix_; }
  size_t removed() const { return removed_; }

  // Returns the activity bounds of a row, which are cached until the row or the bounds of its columns change.
  const ActivityBounds& activity(int row);
  bool is_activity_known(int row) const { return activity_known_[row - variables_] != 0; }

  // Returns the rows and columns that have changed since the last call. The first call returns all of them.
  std::vector<int> take_changed();

  // Removes a row or column without a record for postsolve, which is all that a redundant row needs.
  void remove(int index);
  void fix_column(int column, BasisStatus status);
  // These two return false, and change nothing, if the bounds that they would set cross.
  bool turn_row_into_bounds(int row);
  bool substitute_doubleton(int row, int column);
  void force_row(int row, BasisStatus status);
  // `status` tells which row bound is active, and is kBasic for an equation.
  void substitute(int row, int column, double entry, BasisStatus status);
  void turn_column_into_slack(int row, int column, double entry);

  // Returns the reduced program and the postsolve stack. Nothing else may be called afterwards.
  std::pair<Lp, Postsolve> finish();

 private:
  void mark_changed(int index);
  void mark_neighbours(int index);
  Range save(int index);
  bool tighten(int column, double lower, double upper, Reduction& step);
  Reduction define_column(Reduction::Kind kind, int row, int column, double entry, BasisStatus status);

  int variables_;
  std::span<const char> integer_;
  LinkedMatrix matrix_;
  std::vector<double> cost_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<char> active_;
  std::vector<char> is_changed_;
  std::vector<int> changed_;
  std::vector<ActivityBounds> activities_;
  std::vector<char> activity_known_;
  size_t removed_ = 0;
  Postsolve postsolve_;
};

}  // namespace thw
