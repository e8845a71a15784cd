// Matrix-vector products on one thread.
#pragma once

#include "base/types.hpp"

namespace thw::kernels {

// Rows or columns of a dense matrix: line i is the `length` entries from values[i * stride].
struct DenseLines {
  const double* values;
  size_t count;
  size_t length;
  size_t stride;
};

// Rows or columns of a sparse matrix: line i is the entries from starts[i] up to starts[i + 1].
struct SparseLines {
  const int64_t* starts;
  const int32_t* indices;
  const double* values;  // null when every entry is 1, as in one-hot data
  size_t count;
};

// out[i] = line i . x
void dot_lines(const DenseLines& lines, const double* x, double* out);
void dot_lines(const SparseLines& lines, const double* x, double* out);

// out += sum of weights[i] * line i
void add_lines(const DenseLines& lines, const double* weights, double* out);
void add_lines(const SparseLines& lines, const double* weights, double* out);

// The same two for `width` vectors at once, stored with their entries interleaved. Both add to `out`, and need values.
void dot_lines(const SparseLines& lines, size_t width, const double* x, double* out);
void add_lines(const SparseLines& lines, size_t width, const double* weights, double* out);

}  // namespace thw::kernels
