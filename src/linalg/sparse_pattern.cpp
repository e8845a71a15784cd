#include "linalg/sparse_pattern.hpp"

#include <algorithm>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

std::shared_ptr<const Compressed> rows_of(const std::shared_ptr<const SparseMatrix>& matrix) {
  return {matrix, &matrix->by_rows()};
}

void add_zero_diagonal(SparseBuilder& builder, size_t order) {
  for (int64_t i = 0; i < static_cast<int64_t>(order); ++i) builder.add(i, i, 0);
}

}  // namespace

std::shared_ptr<const Compressed> symmetric_pattern(const std::shared_ptr<const SparseMatrix>& matrix) {
  bool complete = true;
  for (size_t i = 0; complete && i < matrix->rows(); ++i) complete = matrix->by_rows().find(i, i).has_value();
  if (complete) return rows_of(matrix);
  SparseBuilder builder(matrix->rows(), matrix->cols());
  add_zero_diagonal(builder, matrix->rows());
  matrix->for_each_entry([&](int64_t row, int64_t col, double value) { builder.add(row, col, value); });
  return rows_of(std::make_shared<SparseMatrix>(builder.build()));
}

Compressed square_pattern(size_t order, bool dense) {
  // The Newton system and its factors take several times as much.
  if (dense) require_memory_for(checked_product(order, 8 * order));
  Compressed pattern;
  for (size_t i = 0; i < order; ++i) {
    for (size_t j = dense ? 0 : i; j < (dense ? order : i + 1); ++j) pattern.add(j, 0);
    pattern.end_line();
  }
  return pattern;
}

TripletPattern::TripletPattern(size_t rows, size_t cols, bool symmetric, Part part,
                               std::span<const int64_t> row_indices, std::span<const int64_t> col_indices)
    : count_(row_indices.size()) {
  SparseBuilder builder(rows, cols, part);
  if (symmetric) add_zero_diagonal(builder, rows);
  for (size_t k = 0; k < count_; ++k) builder.add(row_indices[k], col_indices[k], 1);
  rows_ = rows_of(std::make_shared<SparseMatrix>(builder.build()));
  for (size_t k = 0; k < count_; ++k) {
    const auto row = static_cast<size_t>(row_indices[k]);
    const auto col = static_cast<size_t>(col_indices[k]);
    require(!symmetric || rows_->find(col, row).has_value(),
            "row {}, column {} has no mirror in a pattern that was declared full; declare its triangle", row, col);
    mappings_.push_back({k, *rows_->find(row, col)});
    if (part != Part::kFull && row != col) mappings_.push_back({k, *rows_->find(col, row)});
  }
}

void TripletPattern::gather(ConstVector triplet_values, Vector out) const {
  std::fill(out.begin(), out.end(), 0.0);
  for (const Mapping& mapping : mappings_) out[mapping.to] += triplet_values[mapping.from];
}

}  // namespace thw
