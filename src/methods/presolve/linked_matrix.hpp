// A sparse matrix whose entries are linked into their row and their column, so that one is added or removed in
// constant time. Lines are numbered as in an Lp: the columns, and then the rows.
#pragma once

#include <utility>

#include "linalg/sparse_matrix.hpp"

namespace thw {

class LinkedMatrix {
 public:
  // One end of an entry: the line that crosses here, and the value.
  struct Term {
    int line;
    double value;
  };

  LinkedMatrix(const Compressed& columns, size_t rows);

  int size(int line) const { return sizes_[line]; }

  // Calls visit(crossing line, value), which may remove that entry but no other of this line.
  template <class Visit>
  void for_each(int line, const Visit& visit) const {
    for (int end = heads_[line]; end >= 0;) {
      const End& here = ends_[end];
      const int current = std::exchange(end, here.next);
      visit(here.crossing, values_[current / 2]);
    }
  }

  void append_terms(int line, std::vector<Term>& out) const {
    for_each(line, [&](int crossing, double value) { out.push_back({crossing, value}); });
  }

  void clear_line(int line);
  // Adds to the entry of this column and row, which may create it or cancel it.
  void add(int column, int row, double value);

 private:
  // Entry k has the ends 2k, in its column's list, and 2k + 1, in its row's.
  struct End {
    int crossing;
    int next;
    int previous;
  };

  void insert(int column, int row, double value);
  void remove(int end);

  std::vector<int> heads_;
  std::vector<int> sizes_;
  std::vector<End> ends_;
  std::vector<double> values_;
};

}  // namespace thw
