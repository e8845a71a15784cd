// This is the recursive LDL' factorization of a dense panel without pivoting. The panel is the lower triangle of a
// symmetric block, with more rows below it.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"

namespace thw {

// Below this many multiplications a call of BLAS costs more than it saves.
inline constexpr size_t kMinBlasWork = 600;

struct PanelLdl {
  void factor(Range columns);

  DenseBlock panel;
  const std::int8_t* signs;
  double* pivots;
  // For each row, this is the sum of the magnitudes of the terms of its diagonal entry so far.
  double* magnitudes;
  std::vector<double>& work;
  DynamicRegularization& dynamic;

 private:
  void factor_by_columns(Range columns, size_t rows_end);
  void divide_by_pivot(size_t column, Range rows);
};

// Returns a block of this shape in `work`, which grows if necessary. The entries are not initialized.
inline DenseBlock scratch_block(std::vector<double>& work, size_t rows, size_t cols) {
  if (work.size() < rows * cols) work.resize(rows * cols);
  return {work.data(), rows, cols, rows};
}

}  // namespace thw
