// L D L' of a dense panel without pivoting: a symmetric block on top, by its lower triangle, and more rows below.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"

namespace thw {

struct PanelLdl {
  void factor(Range columns);

  DenseBlock panel;
  const std::int8_t* signs;
  double* pivots;
  // For each row, the sum of the sizes of what has gone into its diagonal entry so far.
  double* terms;
  std::vector<double>& work;
  PivotGuard& guard;

 private:
  void factor_by_columns(Range columns, size_t rows_end);
  void divide_by_pivot(size_t column, Range rows);
};

// A block of this shape in `work`, which grows if it must. Its entries are not set.
inline DenseBlock scratch_block(std::vector<double>& work, size_t rows, size_t cols) {
  if (work.size() < rows * cols) work.resize(rows * cols);
  return {work.data(), rows, cols, rows};
}

}  // namespace thw
