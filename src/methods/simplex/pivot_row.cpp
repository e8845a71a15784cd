#include "methods/simplex/pivot_row.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace thw {

PivotRow::PivotRow(const Compressed& columns, size_t rows)
    : columns_(columns),
      row_begins_(rows + 1),
      column_at_(columns.indices.size()),
      value_at_(column_at_.size()),
      place_of_entry_(column_at_.size()),
      entry_at_(column_at_.size()),
      eligible_(columns.lines()),
      sums_(columns.lines()),
      touched_(columns.lines()),
      result_columns_(columns.lines() + 1),
      result_values_(columns.lines() + 1) {
  for (const int row : columns.indices) ++row_begins_[row + 1];
  std::partial_sum(row_begins_.begin(), row_begins_.end(), row_begins_.begin());
  eligible_ends_ = row_begins_;
  for (int j = 0; j < static_cast<int>(columns.lines()); ++j) {
    for (auto k = static_cast<int>(columns.starts[j]); k < columns.starts[j + 1]; ++k) {
      const int place = place_of_entry_[k] = eligible_ends_[columns.indices[k]]++;
      column_at_[place] = j;
      value_at_[place] = columns.values[k];
      entry_at_[place] = k;
    }
  }
  eligible_ends_ = row_begins_;
}

void PivotRow::set_eligible(int column, bool eligible) {
  if (std::exchange(eligible_[column], eligible) == static_cast<char>(eligible)) return;
  for (int64_t k = columns_.starts[column]; k < columns_.starts[column + 1]; ++k) {
    int& end = eligible_ends_[columns_.indices[k]];
    const int from = place_of_entry_[k];
    const int to = eligible ? end++ : --end;
    std::swap(column_at_[from], column_at_[to]);
    std::swap(value_at_[from], value_at_[to]);
    std::swap(entry_at_[from], entry_at_[to]);
    place_of_entry_[entry_at_[from]] = from;
    place_of_entry_[k] = to;
  }
}

// The inner loops have no branch that depends on the data. The touched columns are listed on the way if the products
// number less than two thirds of the columns; otherwise a scan of all columns is cheaper.
void PivotRow::price(const SparseVector& inverse_row) {
  size_t work = 0;
  for (const int row : inverse_row.nonzeros()) work += static_cast<size_t>(eligible_ends_[row] - row_begins_[row]);
  const bool sparse = 3 * work < 2 * sums_.size();
  const int* columns = column_at_.data();
  const double* values = value_at_.data();
  double* sums = sums_.data();
  int* listed = result_columns_.data();
  double* results = result_values_.data();
  char* touched = touched_.data();
  size_t candidates = 0;
  for (const int row : inverse_row.nonzeros()) {
    const double weight = inverse_row[row];
    const int end = eligible_ends_[row];
    if (!sparse) {
      for (int k = row_begins_[row]; k < end; ++k) sums[columns[k]] += weight * values[k];
      continue;
    }
    for (int k = row_begins_[row]; k < end; ++k) {
      const int column = listed[candidates] = columns[k];
      candidates += static_cast<size_t>(1 - std::exchange(touched[column], 1));
      sums[column] += weight * values[k];
    }
  }
  size_t count = 0;
  const auto gather = [&](int column) {
    const double sum = std::exchange(sums[column], 0);
    listed[count] = column;
    results[count] = sum;
    count += std::abs(sum) > kDropTolerance ? 1 : 0;
  };
  for (size_t k = 0; k < candidates; ++k) {
    touched[listed[k]] = 0;
    gather(listed[k]);
  }
  for (int column = 0, all = sparse ? 0 : static_cast<int>(sums_.size()); column < all; ++column) gather(column);
  count_ = count;
}

}  // namespace thw
