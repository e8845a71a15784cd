#include "methods/presolve/reducer.hpp"

#include <cmath>
#include <numeric>

namespace thw {

using enum BasisStatus;
using Kind = Reduction::Kind;

void Extent::add(double weight, double lower, double upper) {
  const auto [low, high] = std::minmax({weight * lower, weight * upper});
  low == -kInfinity ? void(++infinite_below) : void(finite_below += low);
  high == kInfinity ? void(++infinite_above) : void(finite_above += high);
  largest = std::max({largest, low == -kInfinity ? 0 : -low, high == kInfinity ? 0 : high});
}

Extent Extent::without(double weight, double lower, double upper) const {
  Extent own;
  own.add(weight, lower, upper);
  return {finite_below - own.finite_below, finite_above - own.finite_above, infinite_below - own.infinite_below,
          infinite_above - own.infinite_above, largest};
}

Reducer::Reducer(const Lp& lp, std::span<const char> integer)
    : variables_(static_cast<int>(lp.variables())),
      integer_(integer),
      matrix_(lp.columns, lp.rows()),
      cost_(lp.cost),
      lower_(lp.lower),
      upper_(lp.upper),
      alive_(cost_.size(), 1),
      is_changed_(cost_.size(), 1),
      changed_(cost_.size()),
      extents_(lp.rows()),
      extent_known_(lp.rows()) {
  std::iota(changed_.begin(), changed_.end(), 0);
}

const Extent& Reducer::extent(int row) {
  Extent& extent = extents_[row - variables_];
  if (is_extent_known(row)) return extent;
  extent = {};
  matrix_.for_each(row, [&](int column, double value) { extent.add(value, lower_[column], upper_[column]); });
  extent_known_[row - variables_] = 1;
  return extent;
}

std::vector<int> Reducer::take_changed() {
  for (const int line : changed_) is_changed_[line] = 0;
  return std::exchange(changed_, {});
}

void Reducer::mark_changed(int line) {
  if (is_row(line)) extent_known_[line - variables_] = 0;
  if (std::exchange(is_changed_[line], 1) == 0) changed_.push_back(line);
}

void Reducer::mark_crossing_lines(int line) {
  matrix_.for_each(line, [&](int crossing, double) { mark_changed(crossing); });
}

void Reducer::remove_line(int line) {
  mark_crossing_lines(line);
  matrix_.clear_line(line);
  alive_[line] = 0;
  ++removed_;
}

Range Reducer::save(int line) {
  const size_t begin = record_.terms.size();
  matrix_.append_terms(line, record_.terms);
  return {begin, record_.terms.size()};
}

void Reducer::drop_row(int row) { remove_line(row); }

void Reducer::fix_column(int column, BasisStatus side) {
  const double value = side == kZero ? 0 : side == kUpper ? upper_[column] : lower_[column];
  record_.reductions.push_back({.kind = Kind::kFixedColumn,
                                .side = side,
                                .column = column,
                                .cost = cost_[column],
                                .value = value,
                                .column_terms = save(column)});
  record_.constant += cost_[column] * value;
  matrix_.for_each(column, [&](int row, double entry) {
    lower_[row] -= entry * value;
    upper_[row] -= entry * value;
  });
  remove_line(column);
}

bool Reducer::tighten(int column, double lower, double upper, Reduction& step) {
  if (is_integer(column)) {
    // The row is dropped, so it is the row that may be missed by no more than the tolerance. A tiny entry may be what
    // is left of a cancellation, and then says nothing.
    const double entry = std::abs(step.kind == Kind::kSingletonRow ? step.entry : step.partner.value);
    const double slack = std::max(1e-6 / std::max(1.0, entry), 1e-9 / entry);
    lower = std::ceil(lower - slack - 8 * kEpsilon * std::abs(lower));
    upper = std::floor(upper + slack + 8 * kEpsilon * std::abs(upper));
    if (std::max(lower, lower_[column]) > std::min(upper, upper_[column])) return false;
  }
  step.gave_lower = lower > lower_[column];
  step.gave_upper = upper < upper_[column];
  lower = std::max(lower, lower_[column]);
  upper = std::min(upper, upper_[column]);
  if (lower == kInfinity || upper == -kInfinity || lower - upper > 1e-10 * (1e-2 + std::abs(lower))) return false;
  // Bounds that cross by rounding meet at the one that the column had.
  if (lower > upper) step.gave_lower ? lower = upper : upper = lower;
  lower_[column] = lower;
  upper_[column] = upper;
  mark_changed(column);
  if (step.gave_lower || step.gave_upper) mark_crossing_lines(column);
  record_.reductions.push_back(step);
  return true;
}

bool Reducer::turn_row_into_bounds(int row) {
  Reduction step{.kind = Kind::kSingletonRow, .row = row};
  matrix_.for_each(row, [&](int column, double value) {
    step.column = column;
    step.entry = value;
  });
  const auto [lower, upper] = std::minmax({lower_[row] / step.entry, upper_[row] / step.entry});
  if (!tighten(step.column, lower, upper, step)) return false;
  remove_line(row);
  return true;
}

bool Reducer::substitute_doubleton(int row, int column) {
  Reduction step{.kind = Kind::kMovedBounds, .row = row, .column = column};
  matrix_.for_each(row, [&](int line, double value) {
    line == column ? void(step.entry = value) : void(step.partner = {line, value});
  });
  const auto partner_at = [&](double x) { return (lower_[row] - step.entry * x) / step.partner.value; };
  const auto [lower, upper] = std::minmax({partner_at(lower_[column]), partner_at(upper_[column])});
  if (!tighten(step.partner.line, lower, upper, step)) return false;
  substitute(row, column, step.entry, kBasic);
  return true;
}

void Reducer::force_row(int row, BasisStatus side) {
  const Range terms = save(row);
  record_.reductions.push_back({.kind = Kind::kForcingRow, .side = side, .row = row, .row_terms = terms});
  remove_line(row);
  for (size_t k = terms.begin; k < terms.end; ++k) {
    const auto [column, value] = record_.terms[k];
    fix_column(column, (value > 0) == (side == kLower) ? kUpper : kLower);
  }
}

void Reducer::spread_cost(int row, int column, double entry, double target) {
  const double price = cost_[column] / entry;
  if (price == 0) return;
  record_.constant += price * target;
  matrix_.for_each(row, [&](int other, double value) {
    const double cost = cost_[other] - price * value;
    cost_[other] = std::abs(cost) <= 1e-13 * std::abs(cost_[other]) ? 0 : cost;
    mark_changed(other);
  });
}

void Reducer::substitute(int row, int column, double entry, BasisStatus side) {
  const Reduction step{.kind = Kind::kSubstitution,
                       .side = side,
                       .row = row,
                       .column = column,
                       .entry = entry,
                       .cost = cost_[column],
                       .value = side == kUpper ? upper_[row] : lower_[row],
                       .row_terms = save(row),
                       .column_terms = save(column)};
  record_.reductions.push_back(step);
  spread_cost(row, column, entry, step.value);
  remove_line(row);
  remove_line(column);
  const std::span<const LinkedMatrix::Term> terms = record_.terms;
  for (const auto& [other_row, crossing] : step.column_terms.of(terms)) {
    if (other_row == row) continue;
    const double factor = crossing / entry;
    lower_[other_row] -= factor * step.value;
    upper_[other_row] -= factor * step.value;
    for (const auto& [other, value] : step.row_terms.of(terms)) {
      if (other != column) matrix_.add(other, other_row, -factor * value);
    }
  }
}

void Reducer::turn_column_into_slack(int row, int column, double entry) {
  const double target = lower_[row];
  record_.reductions.push_back({.kind = Kind::kSlackColumn,
                                .row = row,
                                .column = column,
                                .entry = entry,
                                .cost = cost_[column],
                                .value = target,
                                .row_terms = save(row)});
  spread_cost(row, column, entry, target);
  std::tie(lower_[row], upper_[row]) = std::minmax({target - entry * lower_[column], target - entry * upper_[column]});
  mark_crossing_lines(row);
  remove_line(column);
}

std::pair<Lp, Postsolve> Reducer::finish() {
  Lp lp;
  std::vector<int> reduced_line(cost_.size());
  for (int line = 0; line < lines(); ++line) {
    if (!is_alive(line)) continue;
    reduced_line[line] = static_cast<int>(record_.kept.size());
    record_.kept.push_back(line);
    lp.cost.push_back(cost_[line]);
    lp.lower.push_back(lower_[line]);
    lp.upper.push_back(upper_[line]);
  }
  // By rows first, so that transposing sorts each column.
  Compressed rows;
  for (const int line : record_.kept) {
    if (!is_row(line)) continue;
    matrix_.for_each(line, [&](int column, double value) {
      rows.indices.push_back(reduced_line[column]);
      rows.values.push_back(value);
    });
    rows.end_line();
  }
  lp.columns = transpose(rows, record_.kept.size() - rows.lines());
  record_.original_lines = cost_.size();
  return {std::move(lp), std::move(record_)};
}

}  // namespace thw
