#include "methods/stochastic/samples.hpp"

#include "base/error.hpp"
#include "base/huge_pages.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw::stochastic {
namespace {

// Importance sampling is used only if it lengthens the step by at least this factor, which pays for the alias table.
constexpr double kWorthwhile = 1.3;

float as_float(double value) { return static_cast<float>(std::min(value, 1e38)); }

}  // namespace

// A step size from the user is meant for the global smoothness constants, so local curvatures are not used with it.
Sampling sampling_of(const Options& options) {
  if (options.choice("sampling") == "uniform") return Sampling::kUniform;
  return options.is_set("step_size") ? Sampling::kBySmoothness : Sampling::kByLocalSmoothness;
}

SampleStream::SampleStream(const SampleLosses& model, Sampling sampling, std::uint64_t seed)
    : model_(model),
      features_(as_sparse(model.features)),
      rows_(features_->by_rows()),
      sampling_(sampling),
      random_(seed) {
  reserve_on_huge_pages(samples_, rows_.lines());
  for (size_t i = 0; i < rows_.lines(); ++i) {
    double squares = model.intercept ? 1 : 0;
    for (const double value : rows_.line(i).of(ConstVector(rows_.values))) squares += value * value;
    samples_.push_back({rows_.starts[i], static_cast<int32_t>(rows_.line(i).size()), as_float(squares),
                        as_float(model.largest_curvature), 0, model.labels[i], model.weights[i], 0});
  }
}

// Half of the probability is proportional to the smoothness constants, so that no constant times its importance weight
// exceeds twice their sum. A quarter is proportional to the sample weights, so that no importance weight exceeds 4. A
// quarter is uniform, so that no stored gradient grows stale.
double SampleStream::prepare_pass() {
  // The curvatures settle as the iterate converges, so later passes update the probabilities less often.
  const bool is_due = sampling_ == Sampling::kByLocalSmoothness && (passes_ < 8 || passes_ % 4 == 0);
  if (passes_++ > 0 && !is_due) return smoothness_;
  const auto count = static_cast<double>(samples_.size());
  const auto constant = [&](const Sample& sample) {
    return sample.weight * sample.squares * (is_due ? sample.curvature : model_.largest_curvature);
  };
  double sum = 0;
  double largest = 0;
  for (const Sample& sample : samples_) {
    sum += constant(sample);
    largest = std::max(largest, constant(sample));
  }
  slots_.clear();
  smoothness_ = count * largest;
  if (sampling_ == Sampling::kUniform || !(smoothness_ > 2 * kWorthwhile * sum)) {
    for (Sample& sample : samples_) sample.importance = as_float(count * sample.weight);
  } else {
    std::vector<double> scaled_probabilities(samples_.size());
    smoothness_ = 0;
    for (size_t i = 0; i < scaled_probabilities.size(); ++i) {
      Sample& sample = samples_[i];
      const double probability = (sample.weight + 1 / count + 2 * constant(sample) / sum) / 4;
      scaled_probabilities[i] = count * probability;
      sample.importance = as_float(sample.weight / probability);
      smoothness_ = std::max(smoothness_, constant(sample) / probability);
    }
    build_slots(scaled_probabilities);
  }
  draw(0);
  return smoothness_;
}

// Builds the alias table. Each slot with a scaled probability below 1 is filled up from the next one above 1.
void SampleStream::build_slots(std::vector<double>& scaled_probabilities) {
  const auto count = static_cast<std::uint32_t>(scaled_probabilities.size());
  reserve_on_huge_pages(slots_, count);
  for (std::uint32_t i = 0; i < count; ++i) slots_.push_back({1, i});
  std::uint32_t donor = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    for (std::uint32_t small = i; small <= i && scaled_probabilities[small] < 1; small = donor) {
      while (donor < count && (scaled_probabilities[donor] < 1 || slots_[donor].alias != donor)) ++donor;
      if (donor == count) return;
      slots_[small] = {static_cast<float>(scaled_probabilities[small]), donor};
      scaled_probabilities[donor] -= 1 - scaled_probabilities[small];
    }
  }
}

void SampleStream::draw(size_t first) {
  position_ = 0;
  std::array<float, std::tuple_size_v<decltype(queue_)>> chances{};
  for (size_t k = first; k < queue_.size(); ++k) {
    const std::uint64_t bits = random_.bits();
    // The high 40 bits choose the slot, and the low 24 bits choose between the slot and its alias.
    queue_[k] =
        static_cast<std::uint32_t>(static_cast<double>(bits >> 24) * 0x1p-40 * static_cast<double>(samples_.size()));
    THW_INVARIANT(queue_[k] < samples_.size());
    chances[k] = static_cast<float>(bits & 0xffffff) * 0x1p-24F;
  }
  for (size_t k = first; !slots_.empty() && k < queue_.size(); ++k) {
    const Slot slot = slots_[queue_[k]];
    const std::array<std::uint32_t, 2> choices{slot.alias, queue_[k]};
    queue_[k] = choices[chances[k] < slot.kept ? 1 : 0];
  }
}

void SampleStream::refill() {
  std::copy(queue_.end() - kAhead, queue_.end(), queue_.begin());
  draw(kAhead);
}

}  // namespace thw::stochastic
