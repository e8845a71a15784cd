// PRICE: it computes the pivot row of the simplex tableau, as the product of a row of B^-1 with the columns that are
// eligible to enter. It works row-wise, so its time follows the nonzeros of the row of B^-1.
#pragma once

#include "methods/simplex/sparse_vector.hpp"
#include "model/program/lines.hpp"

namespace thw {

class PivotRow {
 public:
  // No column is eligible at first.
  PivotRow(const Compressed& columns, size_t rows);

  void set_eligible(int column, bool eligible);

  void price(const SparseVector& inverse_row);
  std::span<const int> columns() const { return {result_columns_.data(), count_}; }
  const double* values() const { return result_values_.data(); }

 private:
  const Compressed& columns_;
  // The matrix is copied by rows, and each row is partitioned so that its eligible columns come first.
  std::vector<int> row_begins_;
  std::vector<int> eligible_ends_;
  std::vector<int> column_at_;
  std::vector<double> value_at_;
  // These map an entry of columns_ to its place in the copy and back, so that moving it takes no search.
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
