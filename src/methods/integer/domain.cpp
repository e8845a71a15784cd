#include "methods/integer/domain.hpp"

namespace thw::integer {
namespace {

// A row may be missed by this much, and by its rounding errors.
constexpr double kRowTolerance = 1e-6;
// Larger bounds say nothing, and cost digits.
constexpr double kLargestBound = 1e9;
// Smaller changes of a continuous variable could go on without end.
constexpr double kLeastShare = 0.1;
constexpr double kLeastChange = 1e-3;

}  // namespace

Domain::Domain(const Mip& mip)
    : integer_(mip.integer),
      lower_(mip.lp.lower.begin(), mip.lp.lower.begin() + mip.columns()),
      upper_(mip.lp.upper.begin(), mip.lp.upper.begin() + mip.columns()),
      known_optimum_(mip.known_optimum) {
  Compressed objective;
  for (int j = 0; j < mip.columns(); ++j) {
    empty_ |= lower_[j] > upper_[j];
    if (mip.lp.cost[j] == 0) continue;
    objective.indices.push_back(j);
    objective.values.push_back(mip.lp.cost[j]);
  }
  objective.end_line();
  add_row(objective, 0, 1, kInfinity);
  for (int i = 0; i < mip.rows(); ++i) {
    if (mip.row_upper(i) < kInfinity) add_row(mip.by_rows, i, 1, mip.row_upper(i));
    if (mip.row_lower(i) > -kInfinity) add_row(mip.by_rows, i, -1, -mip.row_lower(i));
  }
  Compressed by_side = terms_;
  for (size_t k = 0; k < by_side.indices.size(); ++k)
    by_side.indices[k] = 2 * by_side.indices[k] + (by_side.values[k] < 0 ? 1 : 0);
  watchers_ = transpose(by_side, 2 * integer_.size());
}

void Domain::add_row(const Compressed& matrix, int line, double sign, double limit) {
  Row& row = rows_.emplace_back(Row{.limit = limit});
  for_entries(matrix, line, [&](int j, double value) {
    terms_.indices.push_back(j);
    terms_.values.push_back(sign * value);
    row.reach = std::max(row.reach, std::abs(value) * (upper_[j] - lower_[j]));
  });
  terms_.end_line();
  add_up(static_cast<int>(rows_.size()) - 1);
  enqueue(static_cast<int>(rows_.size()) - 1);
}

void Domain::enqueue(int row) {
  Row& state = rows_[row];
  if (state.queued || !(state.unbounded == 0 ? state.slack < state.reach : state.unbounded == 1) ||
      state.limit == kInfinity)
    return;
  state.queued = true;
  queue_.push_back(row);
}

template <bool kTightening>
void Domain::move_bound(int column, bool upper, double value) {
  const double before = std::exchange((upper ? upper_ : lower_)[column], value);
  const int unbounded = (std::isinf(value) ? 1 : 0) - (std::isinf(before) ? 1 : 0);
  const double change = (std::isinf(value) ? 0 : value) - (std::isinf(before) ? 0 : before);
  const int line = 2 * column + (upper ? 1 : 0);
  work_ += 1 + watchers_.starts[line + 1] - watchers_.starts[line];
  for_entries(watchers_, line, [&](int row, double weight) {
    rows_[row].slack -= weight * change;
    rows_[row].unbounded += unbounded;
    if (kTightening) enqueue(row);
  });
}

void Domain::tighten(const BoundChange& change) {
  if (empty_ || !is_tighter(change)) return;
  const auto [j, upper, value] = change;
  empty_ = upper ? value < lower_[j] : value > upper_[j];
  if (empty_) return;
  trail_.push_back({change, (upper ? upper_ : lower_)[j]});
  move_bound<true>(j, upper, value);
}

const std::vector<double>* Domain::held_optimum() const {
  if (!known_optimum_ || empty_) return nullptr;
  const std::vector<double>& x = *known_optimum_;
  for (size_t j = 0; j < x.size(); ++j) {
    if (!is_within_rounding(std::max(lower_[j] - x[j], x[j] - upper_[j]), std::abs(x[j]))) return nullptr;
  }
  double cost = 0;
  for_entries(terms_, 0, [&](int j, double weight) { cost += weight * x[j]; });
  // Once a solution is as good within rounding, the known one may be cut off.
  return is_within_rounding(rows_[0].limit - cost, 1e3 * std::abs(cost)) ? nullptr : &x;
}

void Domain::deduce(const BoundChange& change, std::string_view reason) {
  const bool held = held_optimum() != nullptr;
  tighten(change);
  if (held && held_optimum() == nullptr) fail_cut_off(reason);
}

void Domain::limit_cost(double limit) {
  if (std::exchange(rows_[0].limit, limit) != limit) add_up(0);
  enqueue(0);
}

// Returns the sum of the terms' sizes.
double Domain::add_up(int row) {
  double least = 0;
  double size = 0;
  int unbounded = 0;
  for_entries(terms_, row, [&](int j, double weight) {
    const double term = weight * (weight > 0 ? lower_[j] : upper_[j]);
    if (term == -kInfinity) return void(++unbounded);
    least += term;
    size += std::abs(term);
  });
  rows_[row].slack = rows_[row].limit - least;
  rows_[row].unbounded = unbounded;
  work_ += terms_.starts[row + 1] - terms_.starts[row];
  return size;
}

void Domain::examine(int row) {
  const double size = add_up(row);
  const double slack = rows_[row].slack;
  const int unbounded = rows_[row].unbounded;
  if (unbounded > 1) return;
  empty_ = unbounded == 0 && slack < -kRowTolerance - 1e-9 * size;
  if (empty_) return;
  for_entries(terms_, row, [&](int j, double weight) {
    if (unbounded == 0 && std::abs(weight) * (upper_[j] - lower_[j]) <= std::max(slack, 0.0)) return;
    const double own = weight * (weight > 0 ? lower_[j] : upper_[j]);
    if (unbounded == 0) bound_term(row, j, weight, std::max(slack, 0.0) + own, size);
    if (own == -kInfinity) bound_term(row, j, weight, slack, size);
  });
}

// weight x <= room
void Domain::bound_term(int row, int column, double weight, double room, double size) {
  const double sign = weight > 0 ? 1 : -1;
  const double inverse = 1 / std::abs(weight);
  const double most = room * inverse;
  if (std::abs(most) > kLargestBound) return;
  if (integer_[column] != 0) {
    const double doubt = kIntegrality + (0.1 * kRowTolerance + 1e-12 * size) * inverse;
    return tighten({column, weight > 0, sign * std::floor(most + doubt)});
  }
  if (row == 0 || kEpsilon * size * inverse > 1e-10 * (1 + std::abs(most))) return;
  const double least = weight > 0 ? lower_[column] : -upper_[column];
  const double before = weight > 0 ? upper_[column] : -lower_[column];
  const double scale = least > -kInfinity ? before - least : std::abs(before);
  if (before < kInfinity && before - most < std::max(kLeastShare * scale, kLeastChange)) return;
  tighten({column, weight > 0, sign * std::max(most, least)});
}

// Integer variables without bounds could push each other forever, so the number of looks is limited.
bool Domain::propagate() {
  const bool held = known_optimum_ && held_optimum() != nullptr;
  const size_t most = 1000 + 20 * rows_.size();
  for (size_t next = 0; next < queue_.size(); ++next) {
    const int row = queue_[next];
    rows_[row].queued = false;
    if (!empty_ && next < most) examine(row);
  }
  queue_.clear();
  if (held && held_optimum() == nullptr) fail_cut_off("propagation");
  return !empty_;
}

void Domain::undo_to(size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back())
    move_bound<false>(trail_.back().change.column, trail_.back().change.upper, trail_.back().before);
  empty_ = false;
}

void Domain::changes_since(size_t mark, std::vector<BoundChange>& changes) const {
  changes.clear();
  for (const auto& [change, before] : std::span(trail_).subspan(mark)) {
    if (change.value == (change.upper ? upper_ : lower_)[change.column]) changes.push_back(change);
  }
}

}  // namespace thw::integer
