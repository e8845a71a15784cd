// For any list of candidates that includes all entries above the threshold, (their sum - total) / (their count) is a
// lower bound on the threshold. Michelot's method (1986) repeatedly drops the candidates below that bound. Its passes
// have no branches and usually halve the list. If they do not, median selection finishes in expected linear time.
#include "model/sets/threshold.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <memory>

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Michelot's passes may read this many times the length of the first list. Halving in each pass would need 2.
constexpr size_t kPassBudget = 6;
// A vector of at least this length is first bounded from a sample.
constexpr size_t kMinSampledLength = 512;

// Reduces read(entry) over all entries with `join`, in four independent chains that hide its latency.
template <class Read, class Join>
double reduce_in_chains(ConstVector y, double neutral, const Read& read, const Join& join) {
  std::array<double, 4> chains{neutral, neutral, neutral, neutral};
  size_t i = 0;
  for (; i + 4 <= y.size(); i += 4) {
    for (size_t k = 0; k < 4; ++k) chains[k] = join(chains[k], read(y[i + k]));
  }
  for (; i < y.size(); ++i) chains[0] = join(chains[0], read(y[i]));
  return join(join(chains[0], chains[1]), join(chains[2], chains[3]));
}

constexpr auto kMagnitude = [](double entry) { return std::abs(entry); };

double level_by_medians(Vector open, double total) {
  double sum = -total;
  size_t count = 0;
  while (!open.empty()) {
    const size_t half = open.size() / 2;
    std::nth_element(open.begin(), open.begin() + static_cast<std::ptrdiff_t>(half), open.end(), std::greater<>());
    const double with_upper = sum + kernels::sum(open.first(half + 1));
    if (with_upper <= open[half] * static_cast<double>(count + half + 1)) {
      sum = with_upper;
      count += half + 1;
      open = open.subspan(half + 1);
    } else {
      open = open.first(half);
    }
  }
  return sum / static_cast<double>(count);
}

// Runs Michelot's passes. Afterwards `candidates` still includes every entry above the threshold.
double level_by_passes(Vector& candidates, double total) {
  for (size_t budget = kPassBudget * candidates.size(); budget >= candidates.size();) {
    budget -= candidates.size();
    const double bound = (kernels::sum(candidates) - total) / static_cast<double>(candidates.size());
    size_t kept = 0;
    for (const double entry : candidates) {
      candidates[kept] = entry;
      kept += entry >= bound ? 1 : 0;
    }
    if (kept == candidates.size() || kept == 0) return bound;
    candidates = candidates.first(kept);
  }
  return level_by_medians(candidates, total);
}

template <class Read>
Threshold find_threshold(ConstVector y, double total, double top, const Read& read) {
  if (total == 0) return {.top = top};
  // Sums of a huge total are taken in smaller units.
  const double unit = total > 0x1p960 ? 0x1p-64 : 1;
  // The storage is left uninitialized, so that pages which no candidate reaches cost nothing.
  const auto storage = std::make_unique_for_overwrite<double[]>(y.size());
  size_t count = 0;
  const auto collect = [&](ConstVector part, double floor) {
    for (const double entry : part) {
      const double below_top = read(entry) - top;
      storage[count] = unit * below_top;
      count += below_top > floor ? 1 : 0;
    }
  };
  // The threshold of a sample is also a lower bound, up to rounding, and keeps most other entries off the list.
  const size_t sample = y.size() >= kMinSampledLength ? y.size() / 32 : 0;
  collect(y.first(sample), -total);
  Vector sampled(storage.get(), count);
  const double level = count > 0 && total > 0x1p-900 ? level_by_passes(sampled, unit * total) / unit : -total;
  count = sampled.size();
  collect(y.subspan(sample), std::max(-total, level * (1 + 1e-6)));
  if (count == 0) return {.top = kNaN};
  THW_INVARIANT(count <= y.size());
  Vector candidates(storage.get(), count);
  const double offset = level_by_passes(candidates, unit * total);

  // The sum above suffers from cancellation. The sum of the excesses does not, so one Newton step on it restores the
  // accuracy.
  size_t above = 0;
  for (double& entry : candidates) {
    above += entry >= offset ? 1 : 0;
    entry = std::max(entry - offset, 0.0);
  }
  const double correction = (kernels::sum(candidates) - unit * total) / static_cast<double>(above);
  return {top, offset / unit, correction / unit};
}

}  // namespace

Threshold threshold_of(ConstVector y, double total) {
  const double top =
      reduce_in_chains(y, -kInfinity, std::identity(), [](double a, double b) { return std::max(a, b); });
  return find_threshold(y, total, top, std::identity());
}

Threshold threshold_of_magnitudes(ConstVector y, double total) {
  return find_threshold(y, total, kernels::max_norm(y), kMagnitude);
}

double sum_of_magnitudes(ConstVector y) { return reduce_in_chains(y, 0, kMagnitude, std::plus<>()); }

}  // namespace thw
