#include "methods/integer/domain.hpp"

namespace thw::integer {
namespace {

// A row counts as violated if it is missed by more than kRowTolerance plus kRelativeRowTolerance times its terms.
constexpr double kRowTolerance = 1e-6;
constexpr double kRelativeRowTolerance = 1e-9;
// An integer bound is rounded with this tolerance in the row, plus kRelativeRoundingError times the row's terms.
constexpr double kRoundingTolerance = 0.1 * kRowTolerance;
// A continuous bound is not tightened if its relative rounding error may exceed this.
constexpr double kLargestBoundError = 1e-10;
// A continuous bound must move by this fraction of the range and by this amount, or propagation might never end.
constexpr double kLeastRelativeChange = 0.1;
constexpr double kLeastChange = 1e-3;
// One propagation examines at most this many rows, plus this many for each row of the model.
constexpr size_t kBaseExaminations = 1000;
constexpr size_t kExaminationsPerRow = 20;

}  // namespace

Domain::Domain(const Mip& mip)
    : integer_(mip.integer),
      lower_(mip.lp.lower.begin(), mip.lp.lower.begin() + mip.columns()),
      upper_(mip.lp.upper.begin(), mip.lp.upper.begin() + mip.columns()),
      known_optimum_(mip.known_optimum) {
  Compressed objective;
  for (int j = 0; j < mip.columns(); ++j) {
    infeasible_ |= lower_[j] > upper_[j];
    if (mip.lp.cost[j] != 0) objective.add(j, mip.lp.cost[j]);
  }
  objective.end_line();
  add_row(objective, 0, 1, kInfinity);
  for (int i = 0; i < mip.rows(); ++i) {
    if (mip.row_upper(i) < kInfinity) add_row(mip.by_rows, i, 1, mip.row_upper(i));
    if (mip.row_lower(i) > -kInfinity) add_row(mip.by_rows, i, -1, -mip.row_lower(i));
  }
  Compressed by_bound = terms_;
  for (size_t k = 0; k < by_bound.indices.size(); ++k)
    by_bound.indices[k] = 2 * by_bound.indices[k] + (by_bound.values[k] < 0 ? 1 : 0);
  watchers_ = transpose(by_bound, 2 * integer_.size());
}

void Domain::add_row(const Compressed& matrix, int row_index, double sign, double rhs) {
  Row& row = rows_.emplace_back(Row{.rhs = rhs});
  for_entries(matrix, row_index, [&](int j, double value) {
    terms_.add(j, sign * value);
    row.largest_range = std::max(row.largest_range, std::abs(value) * (upper_[j] - lower_[j]));
  });
  terms_.end_line();
  recompute_activity(static_cast<int>(rows_.size()) - 1);
  enqueue(static_cast<int>(rows_.size()) - 1);
}

void Domain::enqueue(int row) {
  Row& state = rows_[row];
  if (state.queued || !(state.unbounded == 0 ? state.slack < state.largest_range : state.unbounded == 1) ||
      state.rhs == kInfinity)
    return;
  state.queued = true;
  queue_.push_back(row);
}

template <bool kTightening>
void Domain::move_bound(int column, bool upper, double value) {
  const double before = std::exchange((upper ? upper_ : lower_)[column], value);
  const int unbounded = (std::isinf(value) ? 1 : 0) - (std::isinf(before) ? 1 : 0);
  const double change = (std::isinf(value) ? 0 : value) - (std::isinf(before) ? 0 : before);
  const int list = 2 * column + (upper ? 1 : 0);
  work_ += 1 + watchers_.starts[list + 1] - watchers_.starts[list];
  for_entries(watchers_, list, [&](int row, double weight) {
    rows_[row].slack -= weight * change;
    rows_[row].unbounded += unbounded;
    if (kTightening) enqueue(row);
  });
}

void Domain::tighten(const BoundChange& change) {
  if (infeasible_ || !is_tighter(change)) return;
  const auto [j, upper, value] = change;
  infeasible_ = upper ? value < lower_[j] : value > upper_[j];
  if (infeasible_) return;
  trail_.push_back({change, (upper ? upper_ : lower_)[j]});
  move_bound<true>(j, upper, value);
}

const std::vector<double>* Domain::contained_optimum() const {
  if (!known_optimum_ || infeasible_) return nullptr;
  const std::vector<double>& x = *known_optimum_;
  for (size_t j = 0; j < x.size(); ++j) {
    if (!is_within_rounding(std::max(lower_[j] - x[j], x[j] - upper_[j]), std::abs(x[j]))) return nullptr;
  }
  double cost = 0;
  for_entries(terms_, 0, [&](int j, double weight) { cost += weight * x[j]; });
  // Once the incumbent is as good within rounding, the known optimum may be cut off.
  return is_within_rounding(rows_[0].rhs - cost, kObjectiveErrorFactor * std::abs(cost)) ? nullptr : &x;
}

void Domain::deduce(const BoundChange& change, std::string_view reason) {
  const bool had_optimum = contained_optimum() != nullptr;
  tighten(change);
  if (had_optimum && contained_optimum() == nullptr) fail_optimum_cut_off(reason);
}

void Domain::set_objective_limit(double rhs) {
  if (std::exchange(rows_[0].rhs, rhs) != rhs) recompute_activity(0);
  enqueue(0);
}

// Computes the slack of a row from scratch, and returns the sum of the absolute values of its terms.
double Domain::recompute_activity(int row) {
  double least = 0;
  double size = 0;
  int unbounded = 0;
  for_entries(terms_, row, [&](int j, double weight) {
    const double term = weight * (weight > 0 ? lower_[j] : upper_[j]);
    if (term == -kInfinity) return void(++unbounded);
    least += term;
    size += std::abs(term);
  });
  rows_[row].slack = rows_[row].rhs - least;
  rows_[row].unbounded = unbounded;
  work_ += terms_.starts[row + 1] - terms_.starts[row];
  return size;
}

void Domain::propagate_row(int row) {
  const double size = recompute_activity(row);
  const double slack = rows_[row].slack;
  const int unbounded = rows_[row].unbounded;
  if (unbounded > 1) return;
  infeasible_ = unbounded == 0 && slack < -kRowTolerance - kRelativeRowTolerance * size;
  if (infeasible_) return;
  for_entries(terms_, row, [&](int j, double weight) {
    if (unbounded == 0 && std::abs(weight) * (upper_[j] - lower_[j]) <= std::max(slack, 0.0)) return;
    const double own = weight * (weight > 0 ? lower_[j] : upper_[j]);
    if (unbounded == 0) tighten_from_row(row, j, weight, std::max(slack, 0.0) + own, size);
    if (own == -kInfinity) tighten_from_row(row, j, weight, slack, size);
  });
}

// Tightens the bound that follows from weight * x[column] <= residual. `size` is that of the terms of the row.
void Domain::tighten_from_row(int row, int column, double weight, double residual, double size) {
  const double sign = weight > 0 ? 1 : -1;
  const double inverse = 1 / std::abs(weight);
  const double most = residual * inverse;
  if (std::abs(most) > kLargestUsefulBound) return;
  if (integer_[column] != 0) {
    const double tolerance = kIntegerTolerance + (kRoundingTolerance + kRelativeRoundingError * size) * inverse;
    return tighten({column, weight > 0, sign * std::floor(most + tolerance)});
  }
  if (row == 0 || kEpsilon * size * inverse > kLargestBoundError * (1 + std::abs(most))) return;
  const double least = weight > 0 ? lower_[column] : -upper_[column];
  const double before = weight > 0 ? upper_[column] : -lower_[column];
  const double scale = least > -kInfinity ? before - least : std::abs(before);
  if (before < kInfinity && before - most < std::max(kLeastRelativeChange * scale, kLeastChange)) return;
  tighten({column, weight > 0, sign * std::max(most, least)});
}

// Unbounded integer variables could tighten each other forever, so the number of rows examined is limited.
bool Domain::propagate() {
  const bool had_optimum = known_optimum_ && contained_optimum() != nullptr;
  const size_t most = kBaseExaminations + kExaminationsPerRow * rows_.size();
  for (size_t next = 0; next < queue_.size(); ++next) {
    const int row = queue_[next];
    THW_INVARIANT(rows_[row].queued);
    rows_[row].queued = false;
    if (!infeasible_ && next < most) propagate_row(row);
  }
  queue_.clear();
  if (had_optimum && contained_optimum() == nullptr) fail_optimum_cut_off("propagation");
  return !infeasible_;
}

void Domain::undo_to(size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const auto& [change, before] = trail_.back();
    THW_INVARIANT(change.value == (change.upper ? upper_ : lower_)[change.column]);
    move_bound<false>(change.column, change.upper, before);
  }
  infeasible_ = false;
}

void Domain::changes_since(size_t mark, std::vector<BoundChange>& changes) const {
  changes.clear();
  for (const auto& [change, before] : std::span(trail_).subspan(mark)) {
    if (change.value == (change.upper ? upper_ : lower_)[change.column]) changes.push_back(change);
  }
}

}  // namespace thw::integer
