#include "model/functions/curved_samples.hpp"

#include "kernels/vector.hpp"

namespace thw {

std::unique_ptr<CurvedSamples> SampleSelector::select(ConstVector curvatures, double negligible, Workers& workers) {
  if (features_ == nullptr || negligible == 0) return nullptr;
  const Compressed& all = features_->by_rows();
  for (size_t i = squared_lengths_.size(); i < all.lines(); ++i) {
    const ConstVector row = all.line(i).of(ConstVector(all.values));
    squared_lengths_.push_back(kernels::dot(row, row) + (intercept_ ? 1 : 0));
  }
  const auto counts = [&](size_t i) { return curvatures[i] * squared_lengths_[i] > negligible; };
  size_t entries = 0;
  for (size_t i = 0; i < all.lines(); ++i) entries += counts(i) ? all.line(i).size() : 0;
  // With no sample at all, an intercept would have no curvature.
  if (entries == 0 || 2 * entries > all.values.size()) return nullptr;
  Compressed kept;
  kept.indices.reserve(entries);
  kept.values.reserve(entries);
  std::vector<double> kept_curvatures;
  for (size_t i = 0; i < all.lines(); ++i) {
    if (!counts(i)) continue;
    kept.indices.insert(kept.indices.end(), all.indices.begin() + all.starts[i],
                        all.indices.begin() + all.starts[i + 1]);
    kept.values.insert(kept.values.end(), all.values.begin() + all.starts[i], all.values.begin() + all.starts[i + 1]);
    kept.end_line();
    kept_curvatures.push_back(curvatures[i]);
  }
  return std::make_unique<CurvedSamples>(SparseMatrix(features_->cols(), std::move(kept)), kept_curvatures, workers);
}

}  // namespace thw
