#pragma once

#include <optional>
#include <vector>

#include "kernels/products.hpp"
#include "linalg/matrix.hpp"

namespace thw {

// Compressed rows or columns. Within a line the indices increase strictly.
struct Compressed {
  std::vector<int64_t> starts{0};
  std::vector<int32_t> indices;
  std::vector<double> values;

  size_t lines() const { return starts.size() - 1; }
  Range line(size_t i) const { return {static_cast<size_t>(starts[i]), static_cast<size_t>(starts[i + 1])}; }
  // A view of these lines, with `entries` for their values.
  kernels::SparseLines view(const double* entries) const { return {starts.data(), indices.data(), entries, lines()}; }
  // Where the entry of this line and index is stored.
  std::optional<size_t> find(size_t line, size_t index) const;
  void end_line() { starts.push_back(static_cast<int64_t>(indices.size())); }
};

// The same entries compressed the other way, into `lines` lines. The result is sorted even if the input is not.
Compressed transpose(const Compressed& input, size_t lines);
// The same where each entry has two values in a row.
Compressed transpose_pairs(const Compressed& input, size_t lines);

// Stored by rows.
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
