#include "linalg/row_sweep.hpp"

#include <array>

#include "base/error.hpp"
#include "kernels/chunks.hpp"

namespace thw {
namespace {

// A block has about 100 kB of entries, so that the transposed product finds it still in the level-2 cache.
constexpr size_t kBlockEntries = 8192;

// A chunk is some 30 microseconds of work, which is ten times the cost of handing it to another thread.
constexpr size_t kChunkEntries = 32768;

// Clearing and summing a chunk's own accumulator should stay a small part of its work.
constexpr size_t kEntriesPerOutput = 8;

size_t chunk_count(size_t entries, size_t entries_per_chunk, size_t blocks) {
  return std::bit_floor(std::clamp(std::min(entries / entries_per_chunk, blocks), size_t{1}, kernels::kMaxChunks));
}

}  // namespace

RowSweep::RowSweep(const Matrix& matrix, Workers& workers, size_t outputs) : matrix_(matrix), workers_(workers) {
  const size_t step = matrix.has_entries() ? matrix.shortest_block() : matrix.rows();
  for (Range block; block.end < matrix.rows(); block.begin = block.end) {
    const size_t enough = matrix.entries_before(block.begin) + kBlockEntries;
    while (block.end < matrix.rows() && matrix.entries_before(block.end) < enough) {
      block.end = std::min(block.end + step, matrix.rows());
    }
    blocks_.push_back(block);
  }
  const size_t chunks =
      chunk_count(matrix.stored_entries(), std::max(kChunkEntries, kEntriesPerOutput * outputs), blocks_.size());
  THW_INVARIANT(blocks_.empty() || (blocks_.back().end == matrix.rows() && chunks <= blocks_.size()));
  for (size_t chunk = 1; chunk < chunks; ++chunk) accumulators_.emplace_back(outputs);
}

Range RowSweep::chunk_blocks(size_t chunk, size_t chunks) const {
  return {blocks_.size() * chunk / chunks, blocks_.size() * (chunk + 1) / chunks};
}

void RowSweep::multiply(ConstVector x, Vector out) {
  if (blocks_.empty()) return;
  const size_t chunks = chunk_count(matrix_.stored_entries(), kChunkEntries, blocks_.size());
  workers_.run(chunks, [&](size_t chunk) {
    const Range blocks = chunk_blocks(chunk, chunks);
    const Range rows{blocks_[blocks.begin].begin, blocks_[blocks.end - 1].end};
    matrix_.multiply_rows(rows, x, rows.of(out));
  });
}

void RowSweep::multiply_transposed(ConstVector y, Vector out) {
  if (!matrix_.has_entries()) return matrix_.multiply_transposed(y, out);
  accumulate(out, [&](Range rows, Vector accumulator) {
    matrix_.add_transposed_rows(rows, rows.of(y), accumulator);
    return 0.0;
  });
}

double RowSweep::accumulate(Vector out, FunctionRef<double(Range, Vector)> visit) {
  const size_t chunks = accumulators_.size() + 1;
  std::array<double, kernels::kMaxChunks> sums{};
  workers_.run(chunks, [&](size_t chunk) {
    const Vector accumulator = chunk == 0 ? out : accumulators_[chunk - 1].part({0, out.size()});
    kernels::fill(0, accumulator);
    double sum = 0;
    for (const Range rows : chunk_blocks(chunk, chunks).of(std::span(blocks_))) sum += visit(rows, accumulator);
    sums[chunk] = sum;
  });
  for (size_t chunk = 1; chunk < chunks; ++chunk) {
    sums[0] += sums[chunk];
    kernels::add_scaled(workers_, out, 1, accumulators_[chunk - 1].part({0, out.size()}), out);
  }
  return sums[0];
}

double RowSweep::multiply_and_transpose(ConstVector x, Vector rows, Vector out,
                                        FunctionRef<double(Range, Vector)> transform) {
  if (!matrix_.has_entries()) {
    matrix_.multiply(x, rows);
    const double sum = transform({0, rows.size()}, rows);
    if (!out.empty()) matrix_.multiply_transposed(rows, out);
    return sum;
  }
  return accumulate(out, [&](Range block, Vector accumulator) {
    matrix_.multiply_rows(block, x, block.of(rows));
    const double sum = transform(block, block.of(rows));
    if (!accumulator.empty()) matrix_.add_transposed_rows(block, block.of(rows), accumulator);
    return sum;
  });
}

}  // namespace thw
