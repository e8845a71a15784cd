#pragma once

#include <optional>
#include <vector>

#include "kernels/products.hpp"
#include "linalg/matrix.hpp"

namespace thw {

// This stores a sparse matrix by compressed rows (CSR) or compressed columns (CSC). A line is a row in the first case
// and a column in the second. Within a line the indices increase strictly.
struct Compressed {
  std::vector<int64_t> starts{0};
  std::vector<int32_t> indices;
  std::vector<double> values;

  size_t lines() const { return starts.size() - 1; }
  Range line(size_t i) const { return {static_cast<size_t>(starts[i]), static_cast<size_t>(starts[i + 1])}; }
  // These return a view for the kernels, with other `entries` as its values or with the stored ones.
  kernels::SparseLines view(const double* entries) const { return {starts.data(), indices.data(), entries, lines()}; }
  kernels::SparseLines view() const { return view(values.data()); }
  ConstVector values_of(size_t i) const { return line(i).of(ConstVector(values)); }
  // Returns the position of the entry with this line and index, if it is stored.
  std::optional<size_t> find(size_t line, size_t index) const;
  // Returns the value of an entry, which is 0 if it is not stored.
  double at(size_t line, size_t index) const;
  // Calls visit(line, index, position) for each entry, in the order of storage.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (size_t i = 0; i < lines(); ++i) {
      for (int64_t k = starts[i]; k < starts[i + 1]; ++k) visit(static_cast<int>(i), indices[k], k);
    }
  }

  // A matrix is built by adding the entries of a line and then ending that line.
  void add(size_t index, double value) {
    indices.push_back(static_cast<int32_t>(index));
    values.push_back(value);
  }
  void end_line() { starts.push_back(static_cast<int64_t>(indices.size())); }
};

// Returns the same entries compressed the other way, into `lines` lines. The result is sorted even if the input is not.
Compressed transpose(const Compressed& input, size_t lines);
// This does the same for a matrix in which each entry has two consecutive values.
Compressed transpose_pairs(const Compressed& input, size_t lines);

// A SparseMatrix is stored by rows.
class SparseMatrix final : public Matrix {
 public:
  SparseMatrix(size_t cols, Compressed by_rows);

  const Compressed& by_rows() const { return data_; }

  void multiply_rows(Range rows, ConstVector x, Vector out) const override;
  void add_transposed_rows(Range rows, ConstVector weights, Vector out) const override;
  void for_each_entry(EntryVisitor visit) const override;
  size_t entries_before(size_t row) const override { return static_cast<size_t>(data_.starts[row]); }
  void add_column_squares(ConstVector weights, Vector out) const override;
  void add_gram(ConstVector weights, double* upper, size_t stride) const override;
  double gram_work() const override;
  static double gram_work_of_row(size_t length) { return 0.5 * static_cast<double>(length * (length + 1)); }

 private:
  kernels::SparseLines lines(Range rows) const;

  Compressed data_;
  bool all_ones_;
};

}  // namespace thw
