#pragma once

#include <algorithm>
#include <vector>

#include "base/error.hpp"

namespace thw {

// Stores the rows or the columns of a changing sparse matrix as lists in one array. A list that outgrows its capacity
// moves to the end of the array.
class SparsePool {
 public:
  // Makes `count` empty lists, each with capacity(list) places.
  template <class Capacity>
  void reset(size_t count, const Capacity& capacity) {
    lists_.resize(count);
    used_ = 0;
    for (size_t list = 0; list < count; ++list) {
      lists_[list] = {used_, 0, static_cast<int>(capacity(list))};
      used_ += static_cast<size_t>(lists_[list].capacity);
    }
    reserve();
  }

  void add_list() { lists_.push_back({used_, 0, 0}); }

  int size(int list) const { return lists_[list].size; }
  int* indices(int list) { return indices_.data() + lists_[list].begin; }
  double* values(int list) { return values_.data() + lists_[list].begin; }

  // This function and push() invalidate all pointers into the pool.
  void ensure_capacity(int list, int size) {
    List& moved = lists_[list];
    if (size <= moved.capacity) return;
    const size_t begin = used_;
    moved.capacity = size + (moved.size == 0 ? 0 : size / 2 + 4);
    used_ += static_cast<size_t>(moved.capacity);
    reserve();
    std::copy_n(indices(list), moved.size, indices_.data() + begin);
    std::copy_n(values(list), moved.size, values_.data() + begin);
    moved.begin = begin;
  }

  void push(int list, int index, double value = 0) {
    List& grown = lists_[list];
    if (grown.size == grown.capacity) ensure_capacity(list, grown.size + 1);
    indices_[grown.begin + grown.size] = index;
    values_[grown.begin + grown.size++] = value;
  }

  // Returns the place of an index in a list, which must contain it.
  int find(int list, int index) {
    const int* first = indices(list);
    int place = 0;
    while (first[place] != index) ++place;
    THW_INVARIANT(place < size(list));
    return place;
  }

  // Removes an entry by moving the last one into its place, and returns its value.
  double erase_at(int list, int place) {
    const int last = --lists_[list].size;
    const double value = values(list)[place];
    indices(list)[place] = indices(list)[last];
    values(list)[place] = values(list)[last];
    return value;
  }

  double erase(int list, int index) { return erase_at(list, find(list, index)); }
  void clear(int list) { lists_[list].size = 0; }

 private:
  struct List {
    size_t begin;
    int size;
    int capacity;
  };

  void reserve() {
    if (used_ <= indices_.size()) return;
    indices_.resize(used_ + used_ / 2);
    values_.resize(indices_.size());
  }

  std::vector<List> lists_;
  std::vector<int> indices_;
  std::vector<double> values_;
  size_t used_ = 0;
};

}  // namespace thw
