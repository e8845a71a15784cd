#include "methods/presolve/presolve.hpp"

#include <cmath>

#include "methods/presolve/reducer.hpp"

namespace thw {
namespace {

using enum BasisStatus;

constexpr int kMostRounds = 60;
constexpr int kMostSweeps = 8;

// A substitution divides by an entry of at least this share of the largest in its row or its column.
constexpr double kPivotShare = 0.01;

// It may add this many entries, as if none of its products met an existing one.
constexpr int kMostFill = 10;

// A longer row's extent is computed once a round, and not again for each of its columns.
constexpr int kShortRow = 64;

double slack_of(const Extent& extent, double bound) {
  return 1e-11 * std::min(1.0, extent.largest + std::abs(bound)) + 4 * kEpsilon * extent.largest;
}

class Rules {
 public:
  Rules(Reducer& lp, std::span<const char> pinned) : lp_(lp), matrix_(lp.matrix()), pinned_(pinned) {}

  bool found_contradiction() const { return contradiction_; }

  void examine(int line) {
    if (lp_.is_alive(line) && !contradiction_) lp_.is_row(line) ? examine_row(line) : examine_column(line);
  }

  // These cost more, and gain from the cheap rules having gone first.
  void sweep() {
    for (int line = 0; !lp_.is_row(line); ++line) {
      if (lp_.is_alive(line) && matrix_.size(line) > 0 && !is_pinned(line)) try_substitution(line);
    }
    fix_dominated_columns();
  }

 private:
  bool is_pinned(int column) const { return !pinned_.empty() && pinned_[column] != 0; }

  // Whether the column may be defined by the row at this side: an integer one must come out whole.
  bool can_define(int row, int column, double entry, double side) const {
    if (!lp_.is_integer(column)) return true;
    const auto is_multiple = [&](double value) {
      return std::abs(std::remainder(value / entry, 1)) <= std::min(1e-11, 1e-13 * std::abs(value / entry));
    };
    bool whole = is_multiple(side) && matrix_.size(row) <= 10 * kShortRow;
    if (whole)
      matrix_.for_each(row, [&](int j, double value) { whole = whole && lp_.is_integer(j) && is_multiple(value); });
    return whole;
  }

  void examine_row(int row) {
    const Extent extent = lp_.extent(row);
    const double lower = lp_.lower(row);
    const double upper = lp_.upper(row);
    // The bounds of a row that cannot move hold the rounding errors of the columns that were fixed.
    const double room = std::max(extent.least() == extent.greatest() ? 1e-10 : 0,
                                 slack_of(extent, std::isfinite(lower) ? lower : upper));
    if (extent.least() >= lower - room && extent.greatest() <= upper + room) return lp_.drop_row(row);
    if (matrix_.size(row) == 1) {
      contradiction_ = !lp_.turn_row_into_bounds(row);
    } else if (extent.least() > upper + room || extent.greatest() < lower - room) {
      contradiction_ = extent.least() > upper + 1e4 * room || extent.greatest() < lower - 1e4 * room;
    } else if (extent.least() >= upper - room || extent.greatest() <= lower + room) {
      bool movable = true;
      matrix_.for_each(row, [&](int column, double) { movable = movable && !is_pinned(column); });
      if (movable) lp_.force_row(row, extent.least() >= upper - room ? kUpper : kLower);
    } else if (matrix_.size(row) == 2 && lp_.is_fixed(row)) {
      substitute_doubleton(row);
    }
  }

  // The shorter column goes, unless that would multiply by a large ratio.
  void substitute_doubleton(int row) {
    terms_.clear();
    matrix_.append_terms(row, terms_);
    if (lp_.is_fixed(terms_[0].line) || lp_.is_fixed(terms_[1].line)) return;
    size_t leaving = matrix_.size(terms_[0].line) <= matrix_.size(terms_[1].line) ? 0 : 1;
    const auto can_leave = [&](size_t k) {
      return !is_pinned(terms_[k].line) && can_define(row, terms_[k].line, terms_[k].value, lp_.lower(row)) &&
             std::abs(terms_[k].value) >= kPivotShare * std::abs(terms_[1 - k].value);
    };
    if (!can_leave(leaving)) leaving = 1 - leaving;
    if (!can_leave(leaving)) return;
    contradiction_ = !lp_.substitute_doubleton(row, terms_[leaving].line);
  }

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

  // Whether the rows keep the column within its bounds anyway.
  bool is_implied_free(int column) {
    const double lower = lp_.lower(column);
    const double upper = lp_.upper(column);
    bool held_below = lower == -kInfinity;
    bool held_above = upper == kInfinity;
    matrix_.for_each(column, [&](int row, double value) {
      if ((held_below && held_above) || (matrix_.size(row) > kShortRow && !lp_.is_extent_known(row))) return;
      const Extent others = lp_.extent(row).without(value, lower, upper);
      const auto [least, most] =
          std::minmax({(lp_.lower(row) - others.greatest()) / value, (lp_.upper(row) - others.least()) / value});
      // Where a huge term was taken out again, what is left of the sum cannot be trusted.
      if (kEpsilon * others.largest > 1e-9 * std::abs(value)) return;
      held_below = held_below || least >= lower - 1e-11;
      held_above = held_above || most <= upper + 1e-11;
    });
    return held_below && held_above;
  }

  double largest_entry(int line) const {
    double largest = 0;
    matrix_.for_each(line, [&](int, double value) { largest = std::max(largest, std::abs(value)); });
    return largest;
  }

  void try_substitution(int column) {
    if (matrix_.size(column) == 1) return try_singleton(column);
    LinkedMatrix::Term pivot{-1, 0};
    const double largest = largest_entry(column);
    matrix_.for_each(column, [&](int row, double value) {
      if (!lp_.is_fixed(row) || (pivot.line >= 0 && matrix_.size(row) >= matrix_.size(pivot.line))) return;
      const int64_t fill = int64_t{matrix_.size(row) - 2} * (matrix_.size(column) - 2) - 2;
      if (fill > kMostFill || matrix_.size(row) > 10 * kShortRow) return;
      if (std::abs(value) >= kPivotShare * largest &&
          std::abs(value) >= kPivotShare * kPivotShare * largest_entry(row) &&
          can_define(row, column, value, lp_.lower(row)))
        pivot = {row, value};
    });
    if (pivot.line >= 0 && is_implied_free(column)) lp_.substitute(pivot.line, column, pivot.value, kBasic);
  }

  void try_singleton(int column) {
    terms_.clear();
    matrix_.append_terms(column, terms_);
    const auto [row, entry] = terms_[0];
    for (const double side : {lp_.lower(row), lp_.upper(row)}) {
      if (std::isfinite(side) && !can_define(row, column, entry, side)) return;
    }
    if (!is_implied_free(column)) {
      if (lp_.is_fixed(row) && lp_.cost(column) == 0 && !lp_.is_fixed(column))
        lp_.turn_column_into_slack(row, column, entry);
      return;
    }
    if (lp_.is_fixed(row)) return lp_.substitute(row, column, entry, kBasic);
    // The column is basic, which sets the row's multiplier, and with it the side that holds.
    const double multiplier = lp_.cost(column) / entry;
    if (multiplier >= 0 && lp_.lower(row) > -kInfinity) return lp_.substitute(row, column, entry, kLower);
    if (multiplier <= 0 && lp_.upper(row) < kInfinity) lp_.substitute(row, column, entry, kUpper);
  }

  // The rows' senses and the singleton columns bound the multipliers. A column whose reduced cost keeps one sign
  // over those bounds is on its bound in every solution.
  void fix_dominated_columns() {
    std::vector<double> least(lp_.lines(), -kInfinity);
    std::vector<double> most(lp_.lines(), kInfinity);
    for (int line = 0; line < lp_.lines(); ++line) {
      if (lp_.is_row(line)) {
        if (lp_.upper(line) == kInfinity) least[line] = std::max(least[line], 0.0);
        if (lp_.lower(line) == -kInfinity) most[line] = std::min(most[line], 0.0);
        if (least[line] > most[line]) return;
      } else if (matrix_.size(line) == 1 && !is_pinned(line) && !lp_.is_integer(line)) {
        matrix_.for_each(line, [&](int row, double value) {
          const double price = lp_.cost(line) / value;
          if (value > 0 ? lp_.upper(line) == kInfinity : lp_.lower(line) == -kInfinity)
            most[row] = std::min(most[row], price);
          if (value > 0 ? lp_.lower(line) == -kInfinity : lp_.upper(line) == kInfinity)
            least[row] = std::max(least[row], price);
        });
      }
    }
    for (int column = 0; !lp_.is_row(column); ++column) {
      if (!lp_.is_alive(column) || is_pinned(column)) continue;
      Extent priced;
      matrix_.for_each(column, [&](int row, double value) { priced.add(value, least[row], most[row]); });
      const double margin = 1e-9 * (priced.largest + std::abs(lp_.cost(column)));
      if (lp_.cost(column) - priced.greatest() > margin && lp_.lower(column) > -kInfinity) {
        lp_.fix_column(column, kLower);
      } else if (lp_.cost(column) - priced.least() < -margin && lp_.upper(column) < kInfinity) {
        lp_.fix_column(column, kUpper);
      }
    }
  }

  Reducer& lp_;
  const LinkedMatrix& matrix_;
  std::span<const char> pinned_;
  std::vector<LinkedMatrix::Term> terms_;
  bool contradiction_ = false;
};

}  // namespace

std::pair<Lp, Postsolve> presolve(const Lp& lp, const ColumnMarks& marks, FunctionRef<void()> between_rounds) {
  Reducer reducer(lp, marks.integer);
  Rules rules(reducer, marks.pinned);
  for (int sweeps = 0; !rules.found_contradiction(); ++sweeps) {
    for (int round = 0; round < kMostRounds; ++round) {
      between_rounds();
      const std::vector<int> changed = reducer.take_changed();
      if (changed.empty()) break;
      // Rows first: they leave their extents for the columns.
      for (const bool rows : {true, false}) {
        for (const int line : changed) {
          if (reducer.is_row(line) == rows) rules.examine(line);
        }
      }
    }
    const size_t before = reducer.removed();
    if (sweeps == kMostSweeps || rules.found_contradiction()) break;
    rules.sweep();
    if (reducer.removed() == before) break;
    // A sweep that gains under half a percent is the last.
    if (200 * (reducer.removed() - before) < lp.cost.size() - before) sweeps = kMostSweeps - 1;
  }
  return reducer.finish();
}

}  // namespace thw
