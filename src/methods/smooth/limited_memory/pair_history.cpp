#include "methods/smooth/limited_memory/pair_history.hpp"

#include "base/error.hpp"

namespace thw {
namespace {

// One pass projects at most this many vectors.
constexpr size_t kMaxVectors = 3;

// A chunk reads at least this many entries of the history: 1.3 MB, or some 25 microseconds.
constexpr size_t kChunkEntries = 160'000;

template <class Entry>
void copy_row(const kernels::Panels& panels, size_t i, Vector out) {
  using kernels::kPanel;
  const Entry* entry = static_cast<const Entry*>(panels.entries) + (i - i % kPanel) * 2 * panels.capacity + i % kPanel;
  for (size_t j = 0; j < panels.pairs; ++j, entry += 2 * kPanel) {
    out[j] = entry[0];
    out[panels.capacity + j] = entry[kPanel];
  }
}

}  // namespace

PairHistory::PairHistory(size_t dimension, size_t capacity, bool single_precision, Workers& workers)
    : dimension_(dimension),
      workers_(workers),
      storage_(checked_product(round_up(dimension, kernels::kPanel), single_precision ? capacity : 2 * capacity)),
      panels_{storage_.data(), single_precision, capacity, 0},
      chunks_(dimension, std::max<size_t>(kChunkEntries / (2 * capacity), 1024)),
      scratch_size_(round_up(kernels::projection_scratch(capacity, kMaxVectors), kPadding)),
      partial_size_(round_up(kernels::projection_size(capacity) * kMaxVectors, kPadding)),
      scratch_(chunks_.count() * scratch_size_),
      partials_(chunks_.count() * partial_size_) {}

kernels::PairProducts PairHistory::store_and_project(size_t slot, const Move& move, double factor,
                                                     std::span<const double* const> vectors, Vector out) {
  panels_.pairs = std::max(panels_.pairs, slot + 1);
  const kernels::NewPair pair{
      slot, move.from.x.data(), move.to.x.data(), move.from.gradient.data(), move.to.gradient.data(), factor};
  return sweep(&pair, vectors, out);
}

kernels::PairProducts PairHistory::sweep(const kernels::NewPair* pair, std::span<const double* const> vectors,
                                         Vector out) {
  if (chunks_.count() == 1)
    return kernels::project_panels(panels_, chunks_[0], pair, vectors, scratch_.data(), out.data());
  std::array<kernels::PairProducts, kernels::kMaxChunks> products;
  workers_.run(chunks_.count(), [&](size_t chunk) {
    products[chunk] = kernels::project_panels(panels_, chunks_[chunk], pair, vectors, &scratch_[chunk * scratch_size_],
                                              &partials_[chunk * partial_size_]);
  });
  kernels::PairProducts total;
  kernels::fill(0, out);
  for (size_t chunk = 0; chunk < chunks_.count(); ++chunk) {
    kernels::add_scaled(out, 1, {&partials_[chunk * partial_size_], out.size()}, out);
    total.sy += products[chunk].sy;
    total.yy += products[chunk].yy;
  }
  return total;
}

double PairHistory::expand(const double* weights, double alpha, const Buffer& v, Buffer& out) const {
  // The chunks run in reverse order, because the last chunks of the projection are still in cache.
  return kernels::sum_chunks(workers_, chunks_.reversed(), [&](Range coordinates) {
    return kernels::expand_panels(panels_, coordinates, weights, alpha, v.data(), out.data());
  });
}

void PairHistory::row(size_t i, Vector out) const {
  panels_.single_precision ? copy_row<float>(panels_, i, out) : copy_row<double>(panels_, i, out);
}

}  // namespace thw
