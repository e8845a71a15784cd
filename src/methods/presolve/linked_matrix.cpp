#include "methods/presolve/linked_matrix.hpp"

#include <cmath>

namespace thw {

LinkedMatrix::LinkedMatrix(const Compressed& columns, size_t rows)
    : heads_(columns.lines() + rows, -1), sizes_(heads_.size()) {
  values_.reserve(columns.values.size() + columns.values.size() / 4);
  nodes_.reserve(2 * values_.capacity());
  const auto n = static_cast<int>(columns.lines());
  for (int j = n; j-- > 0;) {
    for (int64_t k = columns.starts[j + 1]; k-- > columns.starts[j];)
      insert(j, n + columns.indices[k], columns.values[k]);
  }
}

void LinkedMatrix::insert(int column, int row, double value) {
  values_.push_back(value);
  for (const auto& [index, other_index] : {std::pair(column, row), std::pair(row, column)}) {
    const auto node = static_cast<int>(nodes_.size());
    nodes_.push_back({other_index, heads_[index], -1});
    if (heads_[index] >= 0) nodes_[heads_[index]].previous = node;
    heads_[index] = node;
    ++sizes_[index];
  }
}

void LinkedMatrix::remove(int node) {
  for (const int twin : {node, node ^ 1}) {
    const Node& here = nodes_[twin];
    const int index = nodes_[twin ^ 1].other_index;
    (here.previous >= 0 ? nodes_[here.previous].next : heads_[index]) = here.next;
    if (here.next >= 0) nodes_[here.next].previous = here.previous;
    THW_INVARIANT(sizes_[index] > 0);
    --sizes_[index];
  }
}

void LinkedMatrix::clear(int index) {
  while (heads_[index] >= 0) remove(heads_[index]);
}

void LinkedMatrix::add(int column, int row, double value) {
  // A sum below this fraction of the added value has cancelled, and its entry is removed.
  constexpr double kCancellation = 1e-12;
  const int shorter = sizes_[column] <= sizes_[row] ? column : row;
  for (int node = heads_[shorter]; node >= 0; node = nodes_[node].next) {
    if (nodes_[node].other_index != column + row - shorter) continue;
    double& entry = values_[node / 2];
    entry += value;
    if (std::abs(entry) <= kCancellation * std::abs(value)) remove(node);
    return;
  }
  insert(column, row, value);
}

}  // namespace thw
