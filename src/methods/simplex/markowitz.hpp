// Sparse Gaussian elimination of a basis. Singletons go first and need no arithmetic; they are most of a typical basis.
// In the nucleus that is left, each pivot is a large enough entry with few others in its row and column.
//
// Suhl and Suhl, "Computing sparse LU factorizations for large-scale linear programming bases" (1990).
#pragma once

#include "linalg/sparse_matrix.hpp"
#include "methods/simplex/line_pool.hpp"

namespace thw {

// Rows are those of the matrix, and a column is named by its slot in the basis.
struct Elimination {
  struct Entry {
    int row;
    int slot;
    double value;
  };

  std::vector<Entry> pivots;  // in order; fewer than the rows if the basis is singular
  std::vector<Entry> lower;   // the multipliers
  std::vector<Entry> upper;   // beside the pivots
  // Roughly, the entries touched.
  double work = 0;
};

class Markowitz {
 public:
  // A pivot is at least `threshold` times the largest entry of its column. The result is valid until the next call.
  const Elimination& eliminate(const Compressed& columns, std::span<const int> basic, double threshold);

 private:
  // Items in lists by their count of entries.
  class CountLists {
   public:
    void reset(size_t items);
    void insert(int item, int count);
    void remove(int item);
    int first(int count) const { return next_[items_ + count]; }
    int next(int item) const { return next_[item]; }

   private:
    // The heads follow the items.
    std::vector<int> next_;
    std::vector<int> previous_;
    int items_ = 0;
  };

  struct Choice {
    int row = -1;
    int slot = -1;
    double value = 0;
    int64_t merit = kUnlimited;
  };

  void take_singletons(const Compressed& columns, std::span<const int> basic);
  void take_singleton(const Compressed& columns, std::span<const int> basic, int row, int slot);
  int load_nucleus(const Compressed& columns, std::span<const int> basic);
  double column_largest(int slot);
  void consider(int row, int slot, double value, double threshold, Choice& best);
  Choice choose(int order, double threshold);
  void pivot(const Choice& choice);
  void update_column(int slot, double factor, std::span<const Elimination::Entry> multipliers);
  void finish_densely();

  Elimination result_;
  std::vector<char> row_done_;
  std::vector<char> slot_done_;
  // The singleton phase: the entries left in each row and column.
  std::vector<int> row_counts_;
  std::vector<int> slot_counts_;
  std::vector<int> single_rows_;
  std::vector<int> single_slots_;
  // The nucleus. Its rows hold no values.
  LinePool rows_;
  LinePool columns_;
  CountLists row_lists_;
  CountLists column_lists_;
  std::vector<double> largest_;  // negative while unknown
  std::vector<double> multipliers_;
  std::vector<char> pending_;
  std::vector<int> pivot_row_;
  int64_t entries_ = 0;
  std::vector<double> dense_;
};

}  // namespace thw
