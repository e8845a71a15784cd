// A SampleStream lays out the samples of a linear model for random access, and draws them by importance sampling.
#pragma once

#include <algorithm>
#include <array>

#include "base/options.hpp"
#include "base/random.hpp"
#include "linalg/sparse_matrix.hpp"
#include "model/functions/sample_losses.hpp"

namespace thw::stochastic {

// A Sample holds all that a step needs apart from the features, so that a visit costs one cache miss.
struct Sample {
  int64_t start;
  int32_t length;
  // This is the squared norm of the features, including the 1 of the intercept.
  float squares;
  // This is a recent estimate of the curvature of the loss.
  float curvature;
  // The importance weight is the sample's weight divided by the probability of drawing it.
  float importance;
  double label;
  double weight;
  // A model with one output keeps its entry of the gradient table here.
  double slope;
};

struct Row {
  const int32_t* indices;
  const double* values;
  int32_t length;
};

enum class Sampling { kUniform, kBySmoothness, kByLocalSmoothness };

Sampling sampling_of(const Options& options);
// Returns the sampling for a method that does not track local curvatures.
inline Sampling fixed_sampling_of(const Options& options) {
  return std::min(sampling_of(options), Sampling::kBySmoothness);
}

class SampleStream {
 public:
  SampleStream(const SampleLosses& model, Sampling sampling, std::uint64_t seed);

  const SampleLosses& model() const { return model_; }
  std::span<Sample> samples() { return samples_; }
  // This many steps visit eight times as many entries as there are features, which pays for a sweep over all weights.
  size_t steps_between_sweeps() const {
    return std::clamp<size_t>(8 * features_->cols() * samples_.size() / (rows_.values.size() + 1), 1024, 1 << 22);
  }
  Row row_of(const Sample& sample) const {
    return {rows_.indices.data() + sample.start, rows_.values.data() + sample.start, sample.length};
  }

  // Sets the probabilities for a pass. Returns the largest product of a sample's smoothness constant and importance
  // weight.
  double prepare_pass();

  // Draws a sample with replacement. It also prefetches the samples that come soon, and then their features.
  Sample& next() {
    if (position_ + kAhead == queue_.size()) refill();
    const auto* soon = reinterpret_cast<const char*>(&samples_[queue_[position_ + kAhead]]);
    __builtin_prefetch(soon);
    __builtin_prefetch(soon + sizeof(Sample) - 1);
    const Row row = row_of(samples_[queue_[position_ + kAhead / 2]]);
    for (int32_t k = 0; k < std::min(row.length + 7, 48); k += 8)
      __builtin_prefetch(row.values + std::min(k, row.length));
    __builtin_prefetch(row.indices);
    __builtin_prefetch(row.indices + std::min(row.length, 16));
    return samples_[queue_[position_++]];
  }

 private:
  // Samples are drawn this many steps ahead, to give the prefetches time.
  static constexpr size_t kAhead = 16;

  // In Walker's alias method a slot is drawn uniformly. It is kept with the probability `kept`, and otherwise its alias
  // is used.
  struct Slot {
    float kept;
    std::uint32_t alias;
  };

  void build_slots(std::vector<double>& scaled_probabilities);
  void draw(size_t first);
  void refill();

  const SampleLosses& model_;
  std::shared_ptr<const SparseMatrix> features_;
  const Compressed& rows_;
  Sampling sampling_;
  Random random_;
  std::vector<Sample> samples_;
  // The table is empty while the draws are uniform.
  std::vector<Slot> slots_;
  double smoothness_ = -1;
  int passes_ = 0;
  std::array<std::uint32_t, 256 + kAhead> queue_{};
  size_t position_ = 0;
};

}  // namespace thw::stochastic
