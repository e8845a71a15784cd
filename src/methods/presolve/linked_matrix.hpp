// A sparse matrix whose entries are linked into a list for their row and a list for their column, so that an entry is
// inserted or removed in constant time. Columns and rows share one range of indices, as in an Lp: the columns come
// first, and then the rows.
#pragma once

#include <utility>

#include "base/error.hpp"
#include "model/program/lines.hpp"

namespace thw {

class LinkedMatrix {
 public:
  LinkedMatrix(const Compressed& columns, size_t rows);

  int size(int index) const { return sizes_[index]; }

  // Calls visit(other index, value) for each entry of a row or column. The visitor may remove that entry, but no other
  // one of the list.
  template <class Visit>
  void for_each(int index, const Visit& visit) const {
    for (int node = heads_[index]; node >= 0;) {
      const Node& here = nodes_[node];
      const int current = std::exchange(node, here.next);
      visit(here.other_index, values_[current / 2]);
    }
  }

  void append_terms(int index, std::vector<SparseEntry>& out) const {
    for_each(index, [&](int other_index, double value) { out.push_back({other_index, value}); });
  }

  void clear(int index);
  // Adds to the entry in this column and row, which may create it or cancel it.
  void add(int column, int row, double value);

 private:
  // Entry k has the node 2k in the list of its column, and the node 2k + 1 in the list of its row.
  struct Node {
    int other_index;
    int next;
    int previous;
  };

  void insert(int column, int row, double value);
  void remove(int node);

  std::vector<int> heads_;
  std::vector<int> sizes_;
  std::vector<Node> nodes_;
  std::vector<double> values_;
};

}  // namespace thw
