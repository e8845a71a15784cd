#include "methods/presolve/presolve.hpp"

#include <cmath>

#include "methods/presolve/reducer.hpp"

namespace thw {
namespace {

using enum BasisStatus;

// A round applies the cheap rules to what has changed, and a sweep applies the costly rules to all columns. These limit
// the rounds before each sweep, and the sweeps.
constexpr int kMostRounds = 60;
constexpr int kMostSweeps = 8;
// A sweep that removes less than one in this many of the remaining rows and columns is the last.
constexpr size_t kLeastSweepGain = 200;

// The pivot of a substitution must be at least this fraction of the largest entry in its column, and the square of this
// fraction of the largest in its row. In a doubleton equation the fraction itself applies to the row.
constexpr double kSubstitutionThreshold = 0.01;

// A substitution may add this many entries, counted as if none of its products met an existing entry.
constexpr int kMostFill = 10;

// The activity bounds of a longer row are computed once per round, and not again for each of its columns.
constexpr int kShortRow = 64;
// A longer row is not used for substitution.
constexpr int kLongestPivotRow = 10 * kShortRow;

// A bound counts as met or implied if it is missed by no more than this.
constexpr double kBoundTolerance = 1e-11;
// The bounds of a row with a constant activity carry the rounding errors of the fixed columns, and get more tolerance.
constexpr double kFixedRowTolerance = 1e-10;
// Presolve stops at a row that is violated by this multiple of its tolerance, and passes over one that is violated by
// less.
constexpr double kClearViolation = 1e4;
// An implied bound or the sign of a reduced cost is trusted only if it is safe against errors of this size.
constexpr double kDeductionMargin = 1e-9;

double row_tolerance(const ActivityBounds& activity, double bound) {
  return kBoundTolerance * std::min(1.0, activity.largest + std::abs(bound)) + 4 * kEpsilon * activity.largest;
}

class Rules {
 public:
  Rules(Reducer& lp, std::span<const char> pinned) : lp_(lp), matrix_(lp.matrix()), pinned_(pinned) {}

  bool found_infeasibility() const { return infeasible_; }

  void examine(int index) {
    if (lp_.is_active(index) && !infeasible_) lp_.is_row(index) ? examine_row(index) : examine_column(index);
  }

  // Substitution and the search for dominated columns cost more, and benefit from running after the cheap rules.
  void sweep() {
    for (int index = 0; !lp_.is_row(index); ++index) {
      if (lp_.is_active(index) && matrix_.size(index) > 0 && !is_pinned(index)) try_substitution(index);
    }
    fix_dominated_columns();
  }

 private:
  bool is_pinned(int column) const { return !pinned_.empty() && pinned_[column] != 0; }

  // Returns whether the column may be substituted out by the row at this bound. An integer column must be integral for
  // all integral values of the others.
  bool keeps_integrality(int row, int column, double entry, double bound) const {
    if (!lp_.is_integer(column)) return true;
    const auto is_multiple = [&](double value) { return is_integral_quotient(value / entry); };
    bool integral = is_multiple(bound) && matrix_.size(row) <= kLongestPivotRow;
    if (integral)
      matrix_.for_each(row,
                       [&](int j, double value) { integral = integral && lp_.is_integer(j) && is_multiple(value); });
    return integral;
  }

  // Tests in turn whether the row is redundant, a singleton, infeasible, forcing, or a doubleton equation.
  void examine_row(int row) {
    const ActivityBounds activity = lp_.activity(row);
    const double lower = lp_.lower(row);
    const double upper = lp_.upper(row);
    const double tolerance = std::max(activity.least() == activity.greatest() ? kFixedRowTolerance : 0,
                                      row_tolerance(activity, std::isfinite(lower) ? lower : upper));
    if (activity.least() >= lower - tolerance && activity.greatest() <= upper + tolerance) return lp_.remove(row);
    if (matrix_.size(row) == 1) {
      infeasible_ = !lp_.turn_row_into_bounds(row);
    } else if (activity.least() > upper + tolerance || activity.greatest() < lower - tolerance) {
      infeasible_ = activity.least() > upper + kClearViolation * tolerance ||
                    activity.greatest() < lower - kClearViolation * tolerance;
    } else if (activity.least() >= upper - tolerance || activity.greatest() <= lower + tolerance) {
      bool movable = true;
      matrix_.for_each(row, [&](int column, double) { movable = movable && !is_pinned(column); });
      if (movable) lp_.force_row(row, activity.least() >= upper - tolerance ? kUpper : kLower);
    } else if (matrix_.size(row) == 2 && lp_.is_fixed(row)) {
      substitute_doubleton(row);
    }
  }

  // The shorter column is eliminated, unless that would multiply by a large ratio.
  void substitute_doubleton(int row) {
    terms_.clear();
    matrix_.append_terms(row, terms_);
    if (lp_.is_fixed(terms_[0].index) || lp_.is_fixed(terms_[1].index)) return;
    size_t leaving = matrix_.size(terms_[0].index) <= matrix_.size(terms_[1].index) ? 0 : 1;
    const auto can_leave = [&](size_t k) {
      return !is_pinned(terms_[k].index) && keeps_integrality(row, terms_[k].index, terms_[k].value, lp_.lower(row)) &&
             std::abs(terms_[k].value) >= kSubstitutionThreshold * std::abs(terms_[1 - k].value);
    };
    if (!can_leave(leaving)) leaving = 1 - leaving;
    if (!can_leave(leaving)) return;
    infeasible_ = !lp_.substitute_doubleton(row, terms_[leaving].index);
  }

  // Removes a fixed column, applies dual fixing to one that no row locks in its improving direction, and tries to
  // substitute a column singleton.
  void examine_column(int column) {
    if (is_pinned(column)) return;
    if (lp_.is_fixed(column)) return lp_.fix_column(column, kBasic);
    bool can_fall = lp_.cost(column) >= 0;
    bool can_rise = lp_.cost(column) <= 0;
    matrix_.for_each(column, [&](int row, double value) {
      if (lp_.lower(row) > -kInfinity) (value > 0 ? can_fall : can_rise) = false;
      if (lp_.upper(row) < kInfinity) (value > 0 ? can_rise : can_fall) = false;
    });
    if (can_fall && lp_.lower(column) > -kInfinity) return lp_.fix_column(column, kLower);
    if (can_rise && lp_.upper(column) < kInfinity) return lp_.fix_column(column, kUpper);
    if (can_fall && can_rise) return lp_.fix_column(column, kZero);
    if (matrix_.size(column) == 1) try_substitution(column);
  }

  // Returns whether the rows imply both bounds of the column.
  bool is_implied_free(int column) {
    const double lower = lp_.lower(column);
    const double upper = lp_.upper(column);
    bool lower_implied = lower == -kInfinity;
    bool upper_implied = upper == kInfinity;
    matrix_.for_each(column, [&](int row, double value) {
      if ((lower_implied && upper_implied) || (matrix_.size(row) > kShortRow && !lp_.is_activity_known(row))) return;
      const ActivityBounds others = lp_.activity(row).without(value, lower, upper);
      const auto [least, most] =
          std::minmax({(lp_.lower(row) - others.greatest()) / value, (lp_.upper(row) - others.least()) / value});
      // If a huge term has been subtracted from the activity, the remainder is too inaccurate to use.
      if (kEpsilon * others.largest > kDeductionMargin * std::abs(value)) return;
      lower_implied = lower_implied || least >= lower - kBoundTolerance;
      upper_implied = upper_implied || most <= upper + kBoundTolerance;
    });
    return lower_implied && upper_implied;
  }

  double largest_entry(int index) const {
    double largest = 0;
    matrix_.for_each(index, [&](int, double value) { largest = std::max(largest, std::abs(value)); });
    return largest;
  }

  // Substitutes an implied free column out, by the shortest equation that gives a stable pivot and little fill-in.
  void try_substitution(int column) {
    if (matrix_.size(column) == 1) return try_singleton(column);
    SparseEntry pivot{-1, 0};
    const double largest = largest_entry(column);
    matrix_.for_each(column, [&](int row, double value) {
      if (!lp_.is_fixed(row) || (pivot.index >= 0 && matrix_.size(row) >= matrix_.size(pivot.index))) return;
      const int64_t fill = int64_t{matrix_.size(row) - 2} * (matrix_.size(column) - 2) - 2;
      if (fill > kMostFill || matrix_.size(row) > kLongestPivotRow) return;
      if (std::abs(value) >= kSubstitutionThreshold * largest &&
          std::abs(value) >= kSubstitutionThreshold * kSubstitutionThreshold * largest_entry(row) &&
          keeps_integrality(row, column, value, lp_.lower(row)))
        pivot = {row, value};
    });
    if (pivot.index >= 0 && is_implied_free(column)) lp_.substitute(pivot.index, column, pivot.value, kBasic);
  }

  void try_singleton(int column) {
    terms_.clear();
    matrix_.append_terms(column, terms_);
    const auto [row, entry] = terms_[0];
    for (const double bound : {lp_.lower(row), lp_.upper(row)}) {
      if (std::isfinite(bound) && !keeps_integrality(row, column, entry, bound)) return;
    }
    if (!is_implied_free(column)) {
      if (lp_.is_fixed(row) && lp_.cost(column) == 0 && !lp_.is_fixed(column))
        lp_.turn_column_into_slack(row, column, entry);
      return;
    }
    if (lp_.is_fixed(row)) return lp_.substitute(row, column, entry, kBasic);
    // An implied free column is basic. That fixes the multiplier of the row, whose sign tells which row bound is
    // active.
    const double multiplier = lp_.cost(column) / entry;
    if (multiplier >= 0 && lp_.lower(row) > -kInfinity) return lp_.substitute(row, column, entry, kLower);
    if (multiplier <= 0 && lp_.upper(row) < kInfinity) lp_.substitute(row, column, entry, kUpper);
  }

  // The senses of the rows and the column singletons give bounds on the multipliers. A column whose reduced cost has
  // one sign over all those bounds is dominated: it is at its bound in every optimal solution.
  void fix_dominated_columns() {
    std::vector<double> least(lp_.size(), -kInfinity);
    std::vector<double> most(lp_.size(), kInfinity);
    for (int index = 0; index < lp_.size(); ++index) {
      if (lp_.is_row(index)) {
        if (lp_.upper(index) == kInfinity) least[index] = std::max(least[index], 0.0);
        if (lp_.lower(index) == -kInfinity) most[index] = std::min(most[index], 0.0);
        if (least[index] > most[index]) return;
      } else if (matrix_.size(index) == 1 && !is_pinned(index) && !lp_.is_integer(index)) {
        matrix_.for_each(index, [&](int row, double value) {
          const double price = lp_.cost(index) / value;
          if (value > 0 ? lp_.upper(index) == kInfinity : lp_.lower(index) == -kInfinity)
            most[row] = std::min(most[row], price);
          if (value > 0 ? lp_.lower(index) == -kInfinity : lp_.upper(index) == kInfinity)
            least[row] = std::max(least[row], price);
        });
      }
    }
    for (int column = 0; !lp_.is_row(column); ++column) {
      if (!lp_.is_active(column) || is_pinned(column)) continue;
      ActivityBounds dual_activity;
      matrix_.for_each(column, [&](int row, double value) { dual_activity.add(value, least[row], most[row]); });
      const double margin = kDeductionMargin * (dual_activity.largest + std::abs(lp_.cost(column)));
      if (lp_.cost(column) - dual_activity.greatest() > margin && lp_.lower(column) > -kInfinity) {
        lp_.fix_column(column, kLower);
      } else if (lp_.cost(column) - dual_activity.least() < -margin && lp_.upper(column) < kInfinity) {
        lp_.fix_column(column, kUpper);
      }
    }
  }

  Reducer& lp_;
  const LinkedMatrix& matrix_;
  std::span<const char> pinned_;
  std::vector<SparseEntry> terms_;
  bool infeasible_ = false;
};

}  // namespace

std::pair<Lp, Postsolve> presolve(const Lp& lp, const ColumnMarks& marks, FunctionRef<void()> between_rounds) {
  Reducer reducer(lp, marks.integer);
  Rules rules(reducer, marks.pinned);
  for (int sweeps = 0; !rules.found_infeasibility(); ++sweeps) {
    for (int round = 0; round < kMostRounds; ++round) {
      between_rounds();
      const std::vector<int> changed = reducer.take_changed();
      if (changed.empty()) break;
      // The rows are examined first, because the rules for the columns reuse their activity bounds.
      for (const bool rows : {true, false}) {
        for (const int index : changed) {
          if (reducer.is_row(index) == rows) rules.examine(index);
        }
      }
    }
    const size_t before = reducer.removed();
    if (sweeps == kMostSweeps || rules.found_infeasibility()) break;
    rules.sweep();
    if (reducer.removed() == before) break;
    if (kLeastSweepGain * (reducer.removed() - before) < lp.cost.size() - before) sweeps = kMostSweeps - 1;
  }
  return reducer.finish();
}

}  // namespace thw
