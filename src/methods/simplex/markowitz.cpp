#include "methods/simplex/markowitz.hpp"

#include <cmath>

#include "kernels/vector.hpp"
#include "methods/simplex/sparse_vector.hpp"

namespace thw {
namespace {

// A column whose active entries are all below this is taken to depend on the others.
constexpr double kSmallestPivot = 1e-11;

// The pivot search stops after this many rows and columns, since a longer one saves less in fill than it costs.
constexpr int kSearchLimit = 4;

// Once this fraction of a nucleus of at least this order is nonzero, dense arrays are faster and add little fill.
constexpr double kDenseFraction = 0.3;
constexpr int kLeastDenseOrder = 16;

// A pivot that is alone in its row changes no other entry, so its threshold is relaxed by this factor.
constexpr double kRowSingletonRelaxation = 1e-3;

// The work estimate charges this much for the search of a pivot, and for storing a row or an entry of the factors.
constexpr double kWorkPerPivot = 40;
constexpr double kWorkPerEntry = 6;

}  // namespace

void Markowitz::CountLists::reset(size_t items) {
  items_ = static_cast<int>(items);
  next_.assign(2 * items + 1, -1);
  previous_.resize(items);
}

void Markowitz::CountLists::insert(int item, int count) {
  const int head = items_ + count;
  next_[item] = next_[head];
  previous_[item] = head;
  if (next_[head] >= 0) previous_[next_[head]] = item;
  next_[head] = item;
}

void Markowitz::CountLists::remove(int item) {
  next_[previous_[item]] = next_[item];
  if (next_[item] >= 0) previous_[next_[item]] = previous_[item];
}

// Pivots on a singleton. The other entries of its column go to U if their row has been eliminated, and else to L.
void Markowitz::take_singleton(const Compressed& columns, std::span<const int> basic, int row, int slot) {
  const Range range = columns.line(basic[slot]);
  size_t place = range.begin;
  while (columns.indices[place] != row) ++place;
  const double pivot = columns.values[place];
  if (std::abs(pivot) < kSmallestPivot) return;
  result_.pivots.push_back({row, slot, pivot});
  for (size_t k = range.begin; k < range.end; ++k) {
    const int other = columns.indices[k];
    if (row_done_[other] != 0) {
      result_.upper.push_back({other, slot, columns.values[k]});
    } else if (other != row) {
      result_.lower.push_back({other, slot, columns.values[k] / pivot});
      if (--row_counts_[other] == 1) single_rows_.push_back(other);
    }
  }
  row_done_[row] = slot_done_[slot] = 1;
  for (const int other : std::span(rows_.indices(row), rows_.size(row))) {
    if (--slot_counts_[other] == 1) single_slots_.push_back(other);
  }
}

void Markowitz::take_singletons(const Compressed& columns, std::span<const int> basic) {
  const auto m = static_cast<int>(basic.size());
  const auto rows_of = [&](int slot) { return columns.line(basic[slot]).of(std::span(columns.indices)); };
  row_counts_.assign(m, 0);
  slot_counts_.assign(m, 0);
  single_rows_.clear();
  single_slots_.clear();
  // Columns with one entry, such as slacks, are eliminated before the row-wise pattern is built.
  for (int slot = 0; slot < m; ++slot) {
    const Range range = columns.line(basic[slot]);
    if (range.size() != 1 || row_done_[columns.indices[range.begin]] != 0 ||
        std::abs(columns.values[range.begin]) < kSmallestPivot)
      continue;
    result_.pivots.push_back({columns.indices[range.begin], slot, columns.values[range.begin]});
    row_done_[columns.indices[range.begin]] = slot_done_[slot] = 1;
  }
  const auto for_each_open_entry = [&](const auto& visit) {
    for (int slot = 0; slot < m; ++slot) {
      if (slot_done_[slot] != 0) continue;
      for (const int row : rows_of(slot)) {
        if (row_done_[row] == 0) visit(row, slot);
      }
    }
  };
  for_each_open_entry([&](int row, int slot) {
    ++row_counts_[row];
    ++slot_counts_[slot];
  });
  rows_.reset(m, [&](size_t row) { return row_counts_[row]; });
  for_each_open_entry([&](int row, int slot) { rows_.push(row, slot); });
  for (int k = 0; k < m; ++k) {
    if (slot_counts_[k] == 1) single_slots_.push_back(k);
    if (row_counts_[k] == 1) single_rows_.push_back(k);
  }
  // Taking a row singleton makes no new column singleton, so one pass of each kind finds all.
  for (size_t next = 0; next < single_slots_.size(); ++next) {
    const int slot = single_slots_[next];
    if (slot_counts_[slot] != 1) continue;
    const auto rows = rows_of(slot);
    take_singleton(columns, basic, *std::ranges::find_if(rows, [&](int row) { return row_done_[row] == 0; }), slot);
  }
  for (size_t next = 0; next < single_rows_.size(); ++next) {
    const int row = single_rows_[next];
    if (row_done_[row] != 0 || row_counts_[row] != 1) continue;
    const int* slot = rows_.indices(row);
    while (slot_done_[*slot] != 0) ++slot;
    take_singleton(columns, basic, row, *slot);
  }
}

// Copies what the singletons have left into the pools, and returns the order of that nucleus.
int Markowitz::load_nucleus(const Compressed& columns, std::span<const int> basic) {
  const auto m = static_cast<int>(basic.size());
  const int order = m - static_cast<int>(result_.pivots.size());
  if (order == 0) return 0;
  rows_.reset(m, [&](size_t row) { return row_done_[row] != 0 ? 0 : 2 * row_counts_[row]; });
  columns_.reset(m, [&](size_t slot) { return slot_done_[slot] != 0 ? 0 : 2 * slot_counts_[slot]; });
  row_lists_.reset(m);
  column_lists_.reset(m);
  largest_.assign(m, -1);
  multipliers_.assign(m, 0);
  pending_.assign(m, 0);
  entries_ = 0;
  for (int slot = 0; slot < m; ++slot) {
    if (slot_done_[slot] != 0) continue;
    for_entries(columns, basic[slot], [&](int row, double value) {
      if (row_done_[row] != 0) return result_.upper.push_back({row, slot, value});
      columns_.push(slot, row, value);
      rows_.push(row, slot);
      ++entries_;
    });
    column_lists_.insert(slot, columns_.size(slot));
  }
  for (int row = 0; row < m; ++row) {
    if (row_done_[row] == 0) row_lists_.insert(row, rows_.size(row));
  }
  return order;
}

double Markowitz::column_largest(int slot) {
  double& largest = largest_[slot];
  if (largest >= 0) return largest;
  for (const double value : std::span(columns_.values(slot), columns_.size(slot)))
    largest = std::max(largest, std::abs(value));
  return largest;
}

void Markowitz::consider(int row, int slot, double value, double threshold, Pivot& best) {
  const int64_t merit = int64_t{rows_.size(row) - 1} * (columns_.size(slot) - 1);
  if (merit > best.merit || (merit == best.merit && std::abs(value) <= std::abs(best.value))) return;
  if (std::abs(value) >= std::max(kSmallestPivot, threshold * column_largest(slot))) best = {row, slot, value, merit};
}

Markowitz::Pivot Markowitz::find_pivot(int order, double threshold) {
  Pivot best;
  int searched = 0;
  for (int count = 1; count <= order; ++count) {
    // No entry that has not been examined yet has a lower Markowitz count than this.
    const int64_t least_merit = int64_t{count - 1} * (count - 1);
    const auto is_enough = [&] { return best.row >= 0 && (++searched >= kSearchLimit || best.merit <= least_merit); };
    for (int slot = column_lists_.first(count); slot >= 0; slot = column_lists_.next(slot)) {
      THW_INVARIANT(slot_done_[slot] == 0 && columns_.size(slot) == count);
      for (int k = 0; k < count; ++k)
        consider(columns_.indices(slot)[k], slot, columns_.values(slot)[k], threshold, best);
      if (is_enough()) return best;
    }
    for (int row = row_lists_.first(count); row >= 0; row = row_lists_.next(row)) {
      for (const int slot : std::span(rows_.indices(row), count)) {
        if (int64_t{count - 1} * (columns_.size(slot) - 1) >= best.merit) continue;
        const double relaxed = count == 1 ? kRowSingletonRelaxation * threshold : threshold;
        consider(row, slot, columns_.values(slot)[columns_.find(slot, row)], relaxed, best);
      }
      if (is_enough()) return best;
    }
  }
  return best;
}

// Subtracts `factor` times the multipliers from a column. It adds the fill-in, and drops the entries that cancel.
void Markowitz::update_column(int slot, double factor, std::span<const Elimination::Entry> multipliers) {
  int* rows = columns_.indices(slot);
  double* values = columns_.values(slot);
  size_t met = 0;
  bool cancelled = false;
  for (int k = 0, size = columns_.size(slot); k < size; ++k) {
    const int row = rows[k];
    values[k] -= factor * multipliers_[row];
    met += static_cast<size_t>(pending_[row]);
    pending_[row] = 0;
    cancelled |= std::abs(values[k]) < kDropTolerance;
  }
  columns_.ensure_capacity(slot, columns_.size(slot) + static_cast<int>(multipliers.size() - met));
  for (const Elimination::Entry& multiplier : multipliers) {
    if (std::exchange(pending_[multiplier.row], 1) == 0) continue;
    columns_.push(slot, multiplier.row, -factor * multiplier.value);
    rows_.push(multiplier.row, slot);
    ++entries_;
  }
  for (int k = columns_.size(slot); cancelled && k-- > 0;) {
    const int row = columns_.indices(slot)[k];
    if (std::abs(columns_.values(slot)[k]) >= kDropTolerance || multipliers_[row] == 0) continue;
    rows_.erase(row, slot);
    columns_.erase_at(slot, k);
    --entries_;
  }
  result_.work += static_cast<double>(columns_.size(slot)) + static_cast<double>(multipliers.size());
}

void Markowitz::pivot(const Pivot& choice) {
  THW_INVARIANT(row_done_[choice.row] == 0 && slot_done_[choice.slot] == 0);
  result_.pivots.push_back({choice.row, choice.slot, choice.value});
  row_done_[choice.row] = slot_done_[choice.slot] = 1;
  entries_ -= rows_.size(choice.row) + columns_.size(choice.slot) - 1;
  column_lists_.remove(choice.slot);
  const size_t first = result_.lower.size();
  for (int k = 0; k < columns_.size(choice.slot); ++k) {
    const int row = columns_.indices(choice.slot)[k];
    row_lists_.remove(row);
    rows_.erase(row, choice.slot);
    if (row == choice.row) continue;
    result_.lower.push_back({row, choice.slot, multipliers_[row] = columns_.values(choice.slot)[k] / choice.value});
    pending_[row] = 1;
  }
  const std::span multipliers = std::span(result_.lower).subspan(first);
  pivot_row_.assign(rows_.indices(choice.row), rows_.indices(choice.row) + rows_.size(choice.row));
  for (const int slot : pivot_row_) {
    const double value = columns_.erase(slot, choice.row);
    result_.upper.push_back({choice.row, slot, value});
    if (!multipliers.empty()) update_column(slot, value, multipliers);
    largest_[slot] = -1;
    column_lists_.remove(slot);
    column_lists_.insert(slot, columns_.size(slot));
  }
  for (const Elimination::Entry& multiplier : multipliers) {
    multipliers_[multiplier.row] = 0;
    pending_[multiplier.row] = 0;
    row_lists_.insert(multiplier.row, rows_.size(multiplier.row));
  }
}

// Eliminates the rest of the nucleus as a dense matrix, with partial pivoting and the sparsest columns first.
void Markowitz::eliminate_dense() {
  std::vector<int> rows;
  std::vector<int> slots;
  std::vector<int>& place_of = row_counts_;
  for (int k = 0; k < static_cast<int>(row_done_.size()); ++k) {
    place_of[k] = static_cast<int>(rows.size());
    if (row_done_[k] == 0) rows.push_back(k);
    if (slot_done_[k] == 0) slots.push_back(k);
  }
  std::ranges::stable_sort(slots, [&](int a, int b) { return columns_.size(a) < columns_.size(b); });
  const size_t n = rows.size();
  dense_.assign(n * n, 0);
  for (size_t j = 0; j < n; ++j) {
    for (int k = 0; k < columns_.size(slots[j]); ++k)
      dense_[j * n + place_of[columns_.indices(slots[j])[k]]] = columns_.values(slots[j])[k];
  }
  // Each pivot row is swapped to the end of the `open` rows that are left.
  size_t open = n;
  for (size_t j = 0; j < n; ++j) {
    double* column = &dense_[j * n];
    const auto best = static_cast<size_t>(
        std::max_element(column, column + open, [](double a, double b) { return std::abs(a) < std::abs(b); }) - column);
    const double pivot = column[best];
    if (std::abs(pivot) < kSmallestPivot) continue;
    std::swap(rows[best], rows[--open]);
    column[best] = column[open];
    result_.pivots.push_back({rows[open], slots[j], pivot});
    for (size_t i = 0; i < open; ++i) {
      column[i] /= pivot;
      if (std::abs(column[i]) >= kDropTolerance) result_.lower.push_back({rows[i], slots[j], column[i]});
    }
    for (size_t later = j + 1; later < n; ++later) {
      const Vector other(&dense_[later * n], open + 1);
      const double value = std::exchange(other[best], other[open]);
      if (std::abs(value) < kDropTolerance) continue;
      result_.upper.push_back({rows[open], slots[later], value});
      kernels::add_scaled(other.first(open), -value, {column, open}, other.first(open));
      // An entry that the vector kernel handles is charged as an eighth of a sparse one.
      result_.work += static_cast<double>(open) / 8;
    }
  }
}

const Elimination& Markowitz::eliminate(const Compressed& columns, std::span<const int> basic, double threshold) {
  result_.pivots.clear();
  result_.lower.clear();
  result_.upper.clear();
  result_.work = 0;
  row_done_.assign(basic.size(), 0);
  slot_done_.assign(basic.size(), 0);
  take_singletons(columns, basic);
  for (int order = load_nucleus(columns, basic); order > 0; --order) {
    if (order >= kLeastDenseOrder && static_cast<double>(entries_) > kDenseFraction * order * order) {
      eliminate_dense();
      break;
    }
    const Pivot choice = find_pivot(order, threshold);
    if (choice.row < 0) break;
    pivot(choice);
    result_.work += kWorkPerPivot;
  }
  result_.work += kWorkPerEntry * static_cast<double>(basic.size() + result_.lower.size() + result_.upper.size());
  return result_;
}

}  // namespace thw
