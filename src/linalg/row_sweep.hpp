// A RowSweep passes over the rows of a matrix, in blocks that stay in cache and in chunks of blocks that the workers
// share.
#pragma once

#include <vector>

#include "base/buffer.hpp"
#include "base/workers.hpp"
#include "linalg/matrix.hpp"

namespace thw {

class RowSweep {
 public:
  // `outputs` is the length of the vectors that accumulate() sums.
  RowSweep(const Matrix& matrix, Workers& workers, size_t outputs);

  // Computes out = A x.
  void multiply(ConstVector x, Vector out);
  // Computes out = A' y.
  void multiply_transposed(ConstVector y, Vector out);

  // Returns the sum over all blocks of what `visit` returns, and sums into `out` what it adds to its accumulator. If
  // `out` is empty, so are the accumulators. The order of both sums depends on the matrix alone.
  double accumulate(Vector out, FunctionRef<double(Range rows, Vector accumulator)> visit);

  // Computes out = A' D A x in one read of A. `transform` applies the diagonal D, or any other map that works row by
  // row, to a block of A x in place. `rows` is scratch space with an entry for each row. If `out` is empty, the product
  // with A' is skipped.
  double multiply_and_transpose(ConstVector x, Vector rows, Vector out,
                                FunctionRef<double(Range rows, Vector values)> transform);

 private:
  Range chunk_blocks(size_t chunk, size_t chunks) const;

  const Matrix& matrix_;
  Workers& workers_;
  std::vector<Range> blocks_;
  // Each chunk but the first has its own accumulator.
  std::vector<Buffer> accumulators_;
};

}  // namespace thw
