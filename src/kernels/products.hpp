// These are matrix-vector products on one thread. A line is a row or a column, whichever the matrix stores
// contiguously.
#pragma once

#include "base/types.hpp"

namespace thw::kernels {

// Line i of a dense matrix is the `length` entries from values[i * stride] on.
struct DenseLines {
  const double* values;
  size_t count;
  size_t length;
  size_t stride;
};

// Line i of a sparse matrix is the entries from starts[i] up to starts[i + 1].
struct SparseLines {
  const int64_t* starts;
  const int32_t* indices;
  // This is null when every entry is 1, as in one-hot data.
  const double* values;
  size_t count;
};

// Computes out[i] = (line i)'x.
void dot_lines(const DenseLines& lines, const double* x, double* out);
void dot_lines(const SparseLines& lines, const double* x, double* out);

// Adds the sum of weights[i] * (line i) to `out`.
void add_lines(const DenseLines& lines, const double* weights, double* out);
void add_lines(const SparseLines& lines, const double* weights, double* out);

// These do the same for `width` vectors at once, whose entries are interleaved. Both add to `out`, and need stored
// values.
void dot_lines(const SparseLines& lines, size_t width, const double* x, double* out);
void add_lines(const SparseLines& lines, size_t width, const double* weights, double* out);

// Computes out[i] = b[i] - (line i)'x by compensated sums. The lines must have stored values.
void subtract_lines(const SparseLines& lines, const double* x, const double* b, double* out);

}  // namespace thw::kernels
