#include "linalg/diagonal.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

void copy_diagonal(const Matrix& matrix, Vector out) {
  std::fill(out.begin(), out.end(), 0.0);
  if (const auto* sparse = dynamic_cast<const SparseMatrix*>(&matrix)) {
    const Compressed& rows = sparse->by_rows();
    for (size_t i = 0; i < out.size(); ++i) {
      const Range row = rows.line(i);
      size_t k = row.begin;
      while (k < row.end && static_cast<size_t>(rows.indices[k]) < i) ++k;
      if (k < row.end && static_cast<size_t>(rows.indices[k]) == i) out[i] = rows.values[k];
    }
    return;
  }
  matrix.for_each_entry([&](size_t row, size_t col, double value) {
    if (row == col) out[row] = value;
  });
}

bool is_diagonally_dominant(const Matrix& matrix) {
  if (!matrix.has_entries()) return false;
  Buffer margins(matrix.rows());
  matrix.for_each_entry([&](size_t row, size_t col, double value) {
    margins[row] += row == col ? value * (1 + 16 * kEpsilon) : -std::abs(value);
  });
  return std::all_of(margins.begin(), margins.end(), [](double margin) { return margin > 0; });
}

}  // namespace thw
