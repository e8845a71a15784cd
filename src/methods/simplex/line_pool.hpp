#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace thw {

// Sparse lines that grow and shrink, in one array. A line that outgrows its room moves to the end.
class LinePool {
 public:
  // Makes `count` empty lines, with room(line) places each.
  template <class Room>
  void reset(size_t count, const Room& room) {
    lines_.resize(count);
    used_ = 0;
    for (size_t line = 0; line < count; ++line) {
      lines_[line] = {used_, 0, static_cast<int>(room(line))};
      used_ += static_cast<size_t>(lines_[line].room);
    }
    reserve();
  }

  void add_line() { lines_.push_back({used_, 0, 0}); }

  int size(int line) const { return lines_[line].size; }
  int* indices(int line) { return indices_.data() + lines_[line].begin; }
  double* values(int line) { return values_.data() + lines_[line].begin; }

  // Pointers into the pool are void after this and after push().
  void make_room(int line, int size) {
    Line& moved = lines_[line];
    if (size <= moved.room) return;
    const size_t begin = used_;
    moved.room = size + (moved.size == 0 ? 0 : size / 2 + 4);
    used_ += static_cast<size_t>(moved.room);
    reserve();
    std::copy_n(indices(line), moved.size, indices_.data() + begin);
    std::copy_n(values(line), moved.size, values_.data() + begin);
    moved.begin = begin;
  }

  void push(int line, int index, double value = 0) {
    Line& grown = lines_[line];
    if (grown.size == grown.room) make_room(line, grown.size + 1);
    indices_[grown.begin + grown.size] = index;
    values_[grown.begin + grown.size++] = value;
  }

  // The place in its line of an index that is there.
  int find(int line, int index) {
    const int* first = indices(line);
    int place = 0;
    while (first[place] != index) ++place;
    return place;
  }

  // The last entry takes its place. Returns the value.
  double erase_at(int line, int place) {
    const int last = --lines_[line].size;
    const double value = values(line)[place];
    indices(line)[place] = indices(line)[last];
    values(line)[place] = values(line)[last];
    return value;
  }

  double erase(int line, int index) { return erase_at(line, find(line, index)); }
  void clear(int line) { lines_[line].size = 0; }

 private:
  struct Line {
    size_t begin;
    int size;
    int room;
  };

  void reserve() {
    if (used_ <= indices_.size()) return;
    indices_.resize(used_ + used_ / 2);
    values_.resize(indices_.size());
  }

  std::vector<Line> lines_;
  std::vector<int> indices_;
  std::vector<double> values_;
  size_t used_ = 0;
};

}  // namespace thw
