#include "methods/presolve/reducer.hpp"

#include <cmath>
#include <numeric>

namespace thw {

namespace {

// The tolerance in rounding the bound of an integer column may violate its row by this much.
constexpr double kRoundingViolation = 1e-6;
// A row bound is assumed to have this absolute error, which matters when it is divided by a tiny entry.
constexpr double kRowBoundError = 1e-9;
// Bounds may cross by this fraction of their size, to which the floor is added, and still count as equal.
constexpr double kCrossingTolerance = 1e-10;
constexpr double kCrossingFloor = 1e-2;
// A cost that a substitution reduces to this fraction of its size has cancelled, and becomes 0.
constexpr double kCostCancellation = 1e-13;

}  // namespace

using enum BasisStatus;
using Kind = Reduction::Kind;

void ActivityBounds::add(double weight, double lower, double upper) {
  const auto [low, high] = std::minmax({weight * lower, weight * upper});
  low == -kInfinity ? void(++infinite_below) : void(finite_below += low);
  high == kInfinity ? void(++infinite_above) : void(finite_above += high);
  largest = std::max({largest, low == -kInfinity ? 0 : -low, high == kInfinity ? 0 : high});
}

ActivityBounds ActivityBounds::without(double weight, double lower, double upper) const {
  ActivityBounds own;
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
      active_(cost_.size(), 1),
      is_changed_(cost_.size(), 1),
      changed_(cost_.size()),
      activities_(lp.rows()),
      activity_known_(lp.rows()) {
  std::iota(changed_.begin(), changed_.end(), 0);
}

const ActivityBounds& Reducer::activity(int row) {
  ActivityBounds& activity = activities_[row - variables_];
  if (is_activity_known(row)) return activity;
  activity = {};
  matrix_.for_each(row, [&](int column, double value) { activity.add(value, lower_[column], upper_[column]); });
  activity_known_[row - variables_] = 1;
  return activity;
}

std::vector<int> Reducer::take_changed() {
  for (const int index : changed_) is_changed_[index] = 0;
  return std::exchange(changed_, {});
}

void Reducer::mark_changed(int index) {
  if (is_row(index)) activity_known_[index - variables_] = 0;
  if (std::exchange(is_changed_[index], 1) == 0) changed_.push_back(index);
}

void Reducer::mark_neighbours(int index) {
  matrix_.for_each(index, [&](int other_index, double) { mark_changed(other_index); });
}

void Reducer::remove(int index) {
  THW_INVARIANT(is_active(index));
  mark_neighbours(index);
  matrix_.clear(index);
  active_[index] = 0;
  ++removed_;
}

Range Reducer::save(int index) {
  const size_t begin = postsolve_.terms.size();
  matrix_.append_terms(index, postsolve_.terms);
  return {begin, postsolve_.terms.size()};
}

void Reducer::fix_column(int column, BasisStatus status) {
  const double value = status == kZero ? 0 : status == kUpper ? upper_[column] : lower_[column];
  postsolve_.reductions.push_back({.kind = Kind::kFixedColumn,
                                   .status = status,
                                   .column = column,
                                   .cost = cost_[column],
                                   .value = value,
                                   .column_terms = save(column)});
  postsolve_.constant += cost_[column] * value;
  matrix_.for_each(column, [&](int row, double entry) {
    lower_[row] -= entry * value;
    upper_[row] -= entry * value;
  });
  remove(column);
}

bool Reducer::tighten(int column, double lower, double upper, Reduction& step) {
  if (is_integer(column)) {
    // The row is removed, so the tolerance applies to the row and not to the bound. A tiny entry may be left over from
    // a cancellation, and then implies nothing.
    const double entry = std::abs(step.kind == Kind::kSingletonRow ? step.entry : step.partner.value);
    const double slack = std::max(kRoundingViolation / std::max(1.0, entry), kRowBoundError / entry);
    lower = std::ceil(lower - slack - 8 * kEpsilon * std::abs(lower));
    upper = std::floor(upper + slack + 8 * kEpsilon * std::abs(upper));
    if (std::max(lower, lower_[column]) > std::min(upper, upper_[column])) return false;
  }
  step.tightened_lower = lower > lower_[column];
  step.tightened_upper = upper < upper_[column];
  lower = std::max(lower, lower_[column]);
  upper = std::min(upper, upper_[column]);
  if (lower == kInfinity || upper == -kInfinity ||
      lower - upper > kCrossingTolerance * (kCrossingFloor + std::abs(lower)))
    return false;
  // If the bounds cross by rounding, both are set to the bound that the column had before.
  if (lower > upper) step.tightened_lower ? lower = upper : upper = lower;
  lower_[column] = lower;
  upper_[column] = upper;
  mark_changed(column);
  if (step.tightened_lower || step.tightened_upper) mark_neighbours(column);
  postsolve_.reductions.push_back(step);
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
  remove(row);
  return true;
}

bool Reducer::substitute_doubleton(int row, int column) {
  Reduction step{.kind = Kind::kDoubletonEquation, .row = row, .column = column};
  matrix_.for_each(row, [&](int index, double value) {
    index == column ? void(step.entry = value) : void(step.partner = {index, value});
  });
  const auto partner_at = [&](double x) { return (lower_[row] - step.entry * x) / step.partner.value; };
  const auto [lower, upper] = std::minmax({partner_at(lower_[column]), partner_at(upper_[column])});
  if (!tighten(step.partner.index, lower, upper, step)) return false;
  substitute(row, column, step.entry, kBasic);
  return true;
}

void Reducer::force_row(int row, BasisStatus status) {
  const Range terms = save(row);
  postsolve_.reductions.push_back({.kind = Kind::kForcingRow, .status = status, .row = row, .row_terms = terms});
  remove(row);
  for (size_t k = terms.begin; k < terms.end; ++k) {
    const auto [column, value] = postsolve_.terms[k];
    fix_column(column, (value > 0) == (status == kLower) ? kUpper : kLower);
  }
}

// Pushes the record of a column that its row defines, and substitutes the column out of the objective.
Reduction Reducer::define_column(Kind kind, int row, int column, double entry, BasisStatus status) {
  const Reduction step{.kind = kind,
                       .status = status,
                       .row = row,
                       .column = column,
                       .entry = entry,
                       .cost = cost_[column],
                       .value = status == kUpper ? upper_[row] : lower_[row],
                       .row_terms = save(row),
                       .column_terms = save(column)};
  postsolve_.reductions.push_back(step);
  const double price = cost_[column] / entry;
  if (price == 0) return step;
  postsolve_.constant += price * step.value;
  matrix_.for_each(row, [&](int other, double value) {
    const double cost = cost_[other] - price * value;
    cost_[other] = std::abs(cost) <= kCostCancellation * std::abs(cost_[other]) ? 0 : cost;
    mark_changed(other);
  });
  return step;
}

void Reducer::substitute(int row, int column, double entry, BasisStatus status) {
  const Reduction step = define_column(Kind::kSubstitution, row, column, entry, status);
  remove(row);
  remove(column);
  const std::span<const SparseEntry> terms = postsolve_.terms;
  for (const auto& [other_row, other_index] : step.column_terms.of(terms)) {
    if (other_row == row) continue;
    const double factor = other_index / entry;
    lower_[other_row] -= factor * step.value;
    upper_[other_row] -= factor * step.value;
    for (const auto& [other, value] : step.row_terms.of(terms)) {
      if (other != column) matrix_.add(other, other_row, -factor * value);
    }
  }
}

void Reducer::turn_column_into_slack(int row, int column, double entry) {
  const double target = define_column(Kind::kSlackColumn, row, column, entry, kBasic).value;
  std::tie(lower_[row], upper_[row]) = std::minmax({target - entry * lower_[column], target - entry * upper_[column]});
  mark_neighbours(row);
  remove(column);
}

std::pair<Lp, Postsolve> Reducer::finish() {
  Lp lp;
  std::vector<int> reduced_index(cost_.size());
  for (int index = 0; index < size(); ++index) {
    THW_INVARIANT(is_active(index) || matrix_.size(index) == 0);
    if (!is_active(index)) continue;
    reduced_index[index] = static_cast<int>(postsolve_.kept.size());
    postsolve_.kept.push_back(index);
    lp.cost.push_back(cost_[index]);
    lp.lower.push_back(lower_[index]);
    lp.upper.push_back(upper_[index]);
  }
  // The matrix is collected by rows, so that transposing it sorts each column.
  Compressed rows;
  for (const int index : postsolve_.kept) {
    if (!is_row(index)) continue;
    matrix_.for_each(index, [&](int column, double value) { rows.add(reduced_index[column], value); });
    rows.end_line();
  }
  lp.columns = transpose(rows, postsolve_.kept.size() - rows.lines());
  postsolve_.original_size = cost_.size();
  return {std::move(lp), std::move(postsolve_)};
}

}  // namespace thw
