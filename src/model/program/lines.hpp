// Small operations on the lists and the compressed matrices of a Program. As in Compressed, a line is a row or a
// column, whichever the matrix is compressed by.
#pragma once

#include <algorithm>

#include "linalg/sparse_matrix.hpp"

namespace thw {

// An entry of a sparse row, column or vector.
struct SparseEntry {
  int index;
  double value;
};

// Reserves memory, so that adding `extra` elements to each list afterwards cannot fail.
template <class... Lists>
void make_room(size_t extra, Lists&... lists) {
  const auto grow = [&](auto& list) {
    if (list.size() + extra > list.capacity()) list.reserve(std::max(2 * list.size(), list.size() + extra));
  };
  (grow(lists), ...);
}

// Calls visit(index, value) for each entry of a line.
template <class Visit>
void for_entries(const Compressed& matrix, size_t line, const Visit& visit) {
  for (int64_t k = matrix.starts[line]; k < matrix.starts[line + 1]; ++k) visit(matrix.indices[k], matrix.values[k]);
}

template <class Array>
double dot_line(const Compressed& matrix, size_t line, const Array& x) {
  double sum = 0;
  for_entries(matrix, line, [&](int32_t index, double value) { sum += value * x[index]; });
  return sum;
}

inline void append_line(Compressed& to, const Compressed& from, size_t line) {
  const int64_t begin = from.starts[line];
  const int64_t end = from.starts[line + 1];
  to.indices.insert(to.indices.end(), from.indices.begin() + begin, from.indices.begin() + end);
  to.values.insert(to.values.end(), from.values.begin() + begin, from.values.begin() + end);
  to.end_line();
}

}  // namespace thw
