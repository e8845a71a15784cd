#include "methods/presolve/linked_matrix.hpp"

#include <cmath>

namespace thw {

LinkedMatrix::LinkedMatrix(const Compressed& columns, size_t rows)
    : heads_(columns.lines() + rows, -1), sizes_(heads_.size()) {
  values_.reserve(columns.values.size() + columns.values.size() / 4);
  ends_.reserve(2 * values_.capacity());
  const auto n = static_cast<int>(columns.lines());
  for (int j = n; j-- > 0;) {
    for (int64_t k = columns.starts[j + 1]; k-- > columns.starts[j];)
      insert(j, n + columns.indices[k], columns.values[k]);
  }
}

void LinkedMatrix::insert(int column, int row, double value) {
  values_.push_back(value);
  for (const auto& [line, crossing] : {std::pair(column, row), std::pair(row, column)}) {
    const auto end = static_cast<int>(ends_.size());
    ends_.push_back({crossing, heads_[line], -1});
    if (heads_[line] >= 0) ends_[heads_[line]].previous = end;
    heads_[line] = end;
    ++sizes_[line];
  }
}

void LinkedMatrix::remove(int end) {
  for (const int side : {end, end ^ 1}) {
    const End& here = ends_[side];
    const int line = ends_[side ^ 1].crossing;
    (here.previous >= 0 ? ends_[here.previous].next : heads_[line]) = here.next;
    if (here.next >= 0) ends_[here.next].previous = here.previous;
    --sizes_[line];
  }
}

void LinkedMatrix::clear_line(int line) {
  while (heads_[line] >= 0) remove(heads_[line]);
}

void LinkedMatrix::add(int column, int row, double value) {
  const int shorter = sizes_[column] <= sizes_[row] ? column : row;
  for (int end = heads_[shorter]; end >= 0; end = ends_[end].next) {
    if (ends_[end].crossing != column + row - shorter) continue;
    double& entry = values_[end / 2];
    entry += value;
    if (std::abs(entry) <= 1e-12 * std::abs(value)) remove(end);
    return;
  }
  insert(column, row, value);
}

}  // namespace thw
