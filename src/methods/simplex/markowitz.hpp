// Sparse LU factorization of a basis with Markowitz pivoting and a threshold for stability. Column and row singletons
// are eliminated first; they cause no fill and make up most of a typical basis. In the remaining nucleus, each pivot is
// a large enough entry with a low Markowitz count (r - 1)(c - 1), where r and c are the entries in its row and column.
// A nucleus that has become dense is finished by dense elimination.
//
// Suhl and Suhl, "Computing sparse LU factorizations for large-scale linear programming bases" (1990).
#pragma once

#include "methods/simplex/sparse_pool.hpp"
#include "model/program/lines.hpp"

namespace thw {

// The result of a factorization. Rows keep their numbers, and a column is identified by its slot in the basis.
struct Elimination {
  struct Entry {
    int row;
    int slot;
    double value;
  };

  std::vector<Entry> pivots;  // These are in pivot order, and are fewer than the rows if the basis is singular.
  std::vector<Entry> lower;   // These are the multipliers in L.
  std::vector<Entry> upper;   // These are the entries of U off the diagonal.
  // This estimates the number of entries that the factorization touched.
  double work = 0;
};

class Markowitz {
 public:
  // A pivot is at least `threshold` times the largest entry of its column. The result is valid until the next call.
  const Elimination& eliminate(const Compressed& columns, std::span<const int> basic, double threshold);

 private:
  // Keeps rows or columns in doubly linked lists, one for each count of entries.
  class CountLists {
   public:
    void reset(size_t items);
    void insert(int item, int count);
    void remove(int item);
    int first(int count) const { return next_[items_ + count]; }
    int next(int item) const { return next_[item]; }

   private:
    // The heads of the lists are stored after the items.
    std::vector<int> next_;
    std::vector<int> previous_;
    int items_ = 0;
  };

  struct Pivot {
    int row = -1;
    int slot = -1;
    double value = 0;
    int64_t merit = kUnlimited;
  };

  void take_singletons(const Compressed& columns, std::span<const int> basic);
  void take_singleton(const Compressed& columns, std::span<const int> basic, int row, int slot);
  int load_nucleus(const Compressed& columns, std::span<const int> basic);
  double column_largest(int slot);
  void consider(int row, int slot, double value, double threshold, Pivot& best);
  Pivot find_pivot(int order, double threshold);
  void pivot(const Pivot& choice);
  void update_column(int slot, double factor, std::span<const Elimination::Entry> multipliers);
  void eliminate_dense();

  Elimination result_;
  std::vector<char> row_done_;
  std::vector<char> slot_done_;
  // The singleton phase counts the active entries of each row and column.
  std::vector<int> row_counts_;
  std::vector<int> slot_counts_;
  std::vector<int> single_rows_;
  std::vector<int> single_slots_;
  // The nucleus is stored by columns, and its pattern also by rows.
  SparsePool rows_;
  SparsePool columns_;
  CountLists row_lists_;
  CountLists column_lists_;
  std::vector<double> largest_;  // The largest entry of a column is negative until it is computed.
  std::vector<double> multipliers_;
  // This marks the rows of the pivot column that the column being updated has not met, and where it will fill in.
  std::vector<char> pending_;
  std::vector<int> pivot_row_;
  int64_t entries_ = 0;
  std::vector<double> dense_;
};

}  // namespace thw
