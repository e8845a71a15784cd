#include "linalg/sparse_builder.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "linalg/dense_matrix.hpp"

namespace thw {
namespace {

// Two mirrored entries may differ by this relative amount.
constexpr double kSymmetryTolerance = 1e-10;

void sum_repeats(Compressed& sorted) {
  int64_t kept = 0;
  int64_t k = 0;
  for (size_t i = 0; i < sorted.lines(); ++i) {
    for (const int64_t end = sorted.starts[i + 1]; k < end; ++k) {
      if (kept > sorted.starts[i] && sorted.indices[kept - 1] == sorted.indices[k]) {
        sorted.values[kept - 1] += sorted.values[k];
        require_valid_entry(Part::kFull, i, sorted.indices[k], sorted.values[kept - 1]);
      } else {
        sorted.indices[kept] = sorted.indices[k];
        sorted.values[kept++] = sorted.values[k];
      }
    }
    sorted.starts[i + 1] = kept;
  }
  sorted.indices.resize(kept);
  sorted.values.resize(kept);
}

}  // namespace

SparseBuilder::SparseBuilder(size_t rows, size_t cols, Part part) : rows_(rows), cols_(cols), part_(part) {
  require_valid_shape(rows, cols);
  require_square_for(part, rows, cols);
  require_memory_for(2 * (rows + cols));
}

void SparseBuilder::reserve(size_t entries) {
  require_memory_for(checked_product(entries, 2));
  entries_.reserve(part_ == Part::kFull ? entries : 2 * entries);
}

void SparseBuilder::add(int64_t row, int64_t col, double value) {
  require(static_cast<size_t>(row) < rows_ && static_cast<size_t>(col) < cols_,
          "the entry in row {}, column {} is outside a matrix of {} by {}; indices start at 0", row, col, rows_, cols_);
  require_valid_entry(part_, row, col, value);
  entries_.push_back({static_cast<int32_t>(row), static_cast<int32_t>(col), value});
  if (part_ != Part::kFull && row != col) {
    entries_.push_back({static_cast<int32_t>(col), static_cast<int32_t>(row), value});
  }
}

void SparseBuilder::add_compressed(bool by_rows, std::span<const int64_t> starts, std::span<const int64_t> indices,
                                   ConstVector values) {
  require(starts.front() == 0, "starts[0] must be 0, not {}", starts.front());
  for (size_t i = 1; i < starts.size(); ++i) {
    require(starts[i] >= starts[i - 1], "starts[{}] is {}, less than the entry before it", i, starts[i]);
  }
  require(static_cast<size_t>(starts.back()) == values.size(), "the last of starts is {}, but the count is {}",
          starts.back(), values.size());
  reserve(values.size());
  for (size_t i = 0; i + 1 < starts.size(); ++i) {
    const auto line = static_cast<int64_t>(i);
    for (int64_t k = starts[i]; k < starts[i + 1]; ++k) {
      by_rows ? add(line, indices[k], values[k]) : add(indices[k], line, values[k]);
    }
  }
}

// The entries are sorted by two counting sorts, first by column and then by row.
SparseMatrix SparseBuilder::build() const {
  Compressed by_cols{std::vector<int64_t>(cols_ + 1), std::vector<int32_t>(entries_.size()),
                     std::vector<double>(entries_.size())};
  for (const Entry& entry : entries_) ++by_cols.starts[entry.col + 1];
  std::partial_sum(by_cols.starts.begin(), by_cols.starts.end(), by_cols.starts.begin());
  std::vector<int64_t> next(by_cols.starts);
  for (const Entry& entry : entries_) {
    const int64_t place = next[entry.col]++;
    by_cols.indices[place] = entry.row;
    by_cols.values[place] = entry.value;
  }
  Compressed by_rows = transpose(by_cols, rows_);
  sum_repeats(by_rows);
  THW_INVARIANT(static_cast<size_t>(by_rows.starts.back()) == by_rows.values.size());
  return {cols_, std::move(by_rows)};
}

std::shared_ptr<const SparseMatrix> as_sparse(const MatrixPtr& matrix) {
  if (auto sparse = std::dynamic_pointer_cast<const SparseMatrix>(matrix)) return sparse;
  SparseBuilder builder(matrix->rows(), matrix->cols());
  matrix->for_each_entry([&](int64_t row, int64_t col, double value) { builder.add(row, col, value); });
  return std::make_shared<SparseMatrix>(builder.build());
}

// As the rows are read from the top, the mirror images of the entries of column j come up in the order of row j.
bool is_exactly_symmetric(const SparseMatrix& matrix) {
  if (matrix.rows() != matrix.cols()) return false;
  const Compressed& rows = matrix.by_rows();
  std::vector<int64_t> next(rows.starts);
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (int64_t k = next[i]; k < rows.starts[i + 1]; ++k) {
      const int32_t j = rows.indices[k];
      const int64_t mirror = next[j]++;
      if (mirror == rows.starts[j + 1] || static_cast<size_t>(rows.indices[mirror]) != i ||
          rows.values[mirror] != rows.values[k])
        return false;
    }
  }
  return true;
}

void require_symmetric(const MatrixPtr& matrix, std::string_view name) {
  require(matrix->rows() == matrix->cols(), "{} must be square, not {} by {}", name, matrix->rows(), matrix->cols());
  if (!matrix->has_entries()) return;
  const auto* dense = dynamic_cast<const DenseMatrix*>(matrix.get());
  const auto sparse = dense == nullptr ? as_sparse(matrix) : nullptr;
  if (sparse && is_exactly_symmetric(*sparse)) return;
  const auto at = [&](size_t i, size_t j) { return sparse ? sparse->by_rows().at(i, j) : dense->at(i, j); };
  std::vector<double> roots(matrix->rows());
  for (size_t i = 0; i < roots.size(); ++i) roots[i] = std::sqrt(std::abs(at(i, i)));
  matrix->for_each_entry([&](size_t row, size_t col, double value) {
    // An entry of a computed product such as Q D Q' carries rounding errors of the size of its two diagonals.
    const double mirror = at(col, row);
    require(std::abs(value - mirror) <= kSymmetryTolerance * std::max(std::abs(value), roots[row] * roots[col]),
            "{} is not symmetric: row {}, column {} holds {} and its mirror {}; if it is one triangle, declare it so",
            name, row, col, value, mirror);
  });
}

}  // namespace thw
