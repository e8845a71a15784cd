// These classes extract a subset of the columns of a matrix.
#pragma once

#include "linalg/sparse_matrix.hpp"

namespace thw {

// A selection finds the entries of the chosen columns in one pass. It keeps references to the matrix and to `chosen`.
class ColumnSelection {
 public:
  // `chosen` must be increasing. With `ones`, a column of ones follows the chosen columns.
  ColumnSelection(const Matrix& matrix, std::span<const int> chosen, bool ones);

  size_t rows() const { return matrix_.rows(); }
  size_t cols() const { return chosen_.size() + (ones_ ? 1 : 0); }
  // Returns whether a copy stores every entry, in column-major order.
  bool is_dense() const { return is_dense_; }
  size_t entries() const;
  // Returns what Matrix::gram_work() of the copy would be.
  double gram_work() const;

  MatrixPtr copy() const;
  // The result has no indices if the selection is dense.
  Compressed copy_by_columns() const;

 private:
  template <class Visit>
  void for_each_in_row(size_t row, const Visit& visit) const;
  size_t row_length(size_t row) const;
  void fill_dense(double* zeros) const;

  const Matrix& matrix_;
  const Compressed* sparse_ = nullptr;
  std::span<const int> chosen_;
  bool ones_;
  bool is_dense_;
  // This maps a column of the matrix to its index among the chosen.
  std::vector<int> position_;
  // For each row of a sparse matrix, these give the offsets of its chosen entries. A full row needs none.
  std::vector<size_t> starts_{0};
  std::vector<int> offsets_;
};

// This stores a selection by columns, for products with one column at a time.
class ColumnStore {
 public:
  explicit ColumnStore(const ColumnSelection& selection)
      : is_dense_(selection.is_dense()), sparse_(selection.copy_by_columns()) {}

  size_t entries() const { return sparse_.values.size(); }
  double dot(size_t column, ConstVector v) const;
  // These compute out += factor * column, the second with each row multiplied by its weight.
  void add(size_t column, double factor, Vector out) const;
  void add_weighted(size_t column, double factor, ConstVector weights, Vector out) const;
  double weighted_square(size_t column, ConstVector weights) const;

 private:
  template <class Visit>
  void for_each(size_t column, const Visit& visit) const;

  bool is_dense_;
  // This has no indices if the selection is dense.
  Compressed sparse_;
};

}  // namespace thw
