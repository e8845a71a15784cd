// Some of the columns of a matrix.
#pragma once

#include "linalg/sparse_matrix.hpp"

namespace thw {

// Where the entries of the chosen columns are, found in one pass. It refers to the matrix and to `chosen`.
class ColumnSelection {
 public:
  // `chosen` increases. With `ones` a column of ones follows.
  ColumnSelection(const Matrix& matrix, std::span<const int> chosen, bool ones);

  size_t rows() const { return matrix_.rows(); }
  size_t cols() const { return chosen_.size() + (ones_ ? 1 : 0); }
  // Whether a copy stores every entry, by columns.
  bool is_dense() const { return is_dense_; }
  size_t entries() const;
  // What Matrix::gram_work() of the copy would be.
  double gram_work() const;

  MatrixPtr copy() const;
  // Without indices if it is dense.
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
  std::vector<int> place_;  // of a column among the chosen
  // For each row of a sparse matrix, the offsets of its chosen entries. A full row needs none.
  std::vector<size_t> starts_{0};
  std::vector<int> offsets_;
};

// A selection that is stored by columns, for products with one at a time.
class ColumnStore {
 public:
  explicit ColumnStore(const ColumnSelection& selection)
      : is_dense_(selection.is_dense()), sparse_(selection.copy_by_columns()) {}

  size_t entries() const { return sparse_.values.size(); }
  double dot(size_t column, ConstVector v) const;
  // out += factor column, and the same with each row weighted.
  void add(size_t column, double factor, Vector out) const;
  void add_weighted(size_t column, double factor, ConstVector weights, Vector out) const;
  double weighted_square(size_t column, ConstVector weights) const;

 private:
  template <class Visit>
  void for_each(size_t column, const Visit& visit) const;
  ConstVector values_of(size_t column) const { return sparse_.line(column).of(ConstVector(sparse_.values)); }

  bool is_dense_;
  Compressed sparse_;  // without indices if it is dense
};

}  // namespace thw
