// Passes over the rows of a matrix, in blocks that stay in cache and in chunks that the workers share.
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

  // out = A x
  void multiply(ConstVector x, Vector out);
  // out = A' y
  void multiply_transposed(ConstVector y, Vector out);

  // Sums over all blocks the number that `visit` returns, and into `out` what it adds to its accumulator. An empty
  // `out` gives empty accumulators. The order of both sums depends on the matrix alone.
  double accumulate(Vector out, FunctionRef<double(Range rows, Vector accumulator)> visit);

  // out = A' D A x in one read of A, where `transform` applies the diagonal D, or any other map row by row, to a
  // block of A x in place. `rows` is scratch space with an entry for each row. An empty `out` skips A'.
  double round_trip(ConstVector x, Vector rows, Vector out, FunctionRef<double(Range rows, Vector values)> transform);

 private:
  Range chunk_blocks(size_t chunk, size_t chunks) const;

  const Matrix& matrix_;
  Workers& workers_;
  std::vector<Range> blocks_;
  std::vector<Buffer> accumulators_;  // for each chunk but the first
};

}  // namespace thw
