// One row of the simplex tableau, as the product of a row of B^-1 with the columns that could enter.
#pragma once

#include "linalg/sparse_matrix.hpp"
#include "methods/simplex/sparse_vector.hpp"

namespace thw {

class PivotRow {
 public:
  // All columns start out as unable to enter.
  PivotRow(const Compressed& columns, size_t rows);

  void set_eligible(int column, bool eligible);

  void compute(const SparseVector& inverse_row);
  std::span<const int> columns() const { return {result_columns_.data(), count_}; }
  const double* values() const { return result_values_.data(); }

 private:
  // A copy by rows, in each of which the eligible columns come first.
  const Compressed& columns_;
  std::vector<int> row_begins_;
  std::vector<int> eligible_ends_;
  std::vector<int> column_at_;
  std::vector<double> value_at_;
  // Between an entry of columns_ and its place in the copy, so that moving it takes no search.
  std::vector<int> place_of_entry_;
  std::vector<int> entry_at_;
  std::vector<char> eligible_;
  std::vector<double> sums_;
  std::vector<char> touched_;
  std::vector<int> result_columns_;
  std::vector<double> result_values_;
  size_t count_ = 0;
};

}  // namespace thw
