// CMA-ES, the covariance matrix adaptation evolution strategy, samples from a normal distribution and adapts it to the
// ranking of the samples; covariance.hpp has the update. This file adds bounds and restarts. Samples are in units of
// the region's widths, and are folded into the bounds.
//
// The restarts follow BIPOP. They double the population, and spend a fraction of the calls on small populations with
// short initial steps: Hansen, "Benchmarking a BI-population CMA-ES on the BBOB-2009 function testbed" (2009).
#include <array>
#include <optional>

#include "engine/population/space.hpp"
#include "methods/factories.hpp"
#include "methods/population/covariance.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

// Folding maps the real line smoothly onto a variable's interval. The map is the identity inside, a parabola within a
// margin of each bound, and a mirror image beyond. A minimum on a bound thereby becomes an unconstrained minimum.
double margin_of(const Space& space, size_t i) { return space.width[i] / 20; }

double fold(const Space& space, size_t i, double y) {
  const double margin = margin_of(space, i);
  if (y >= space.lower[i] + margin && y <= space.upper[i] - margin) return y;
  const double first = space.lower[i] - margin;
  const double last = space.upper[i] + margin;
  if (y < first || y > last) {
    const double period = 2 * (last - first);
    y = y < first ? first + std::abs(std::remainder(first - y, period))
                  : last - std::abs(std::remainder(y - last, period));
  }
  if (y < space.lower[i] + margin) return space.lower[i] + (y - first) * ((y - first) / (4 * margin));
  if (y > space.upper[i] - margin) return space.upper[i] - (last - y) * ((last - y) / (4 * margin));
  return y;
}

double unfold(const Space& space, size_t i, double x) {
  const double margin = margin_of(space, i);
  if (x < space.lower[i] + margin)
    return space.lower[i] - margin + 2 * std::sqrt(margin) * std::sqrt(x - space.lower[i]);
  if (x > space.upper[i] - margin)
    return space.upper[i] + margin - 2 * std::sqrt(margin) * std::sqrt(space.upper[i] - x);
  return x;
}

// A restart draws its mean from this central fraction of the region.
constexpr double kRestartSpread = 0.8;

using namespace population;

// Restarts double the population at most this many times.
constexpr size_t kMaxDoublings = 7;
// An epoch ends after this many consecutive generations with flat or hopeless values.
constexpr size_t kFlatGenerations = 5;
// A generation is hopeless if the spread of its values is below this fraction of their distance to an earlier epoch's
// best.
constexpr double kHopelessFraction = 1e-2;

class CmaEs final : public Strategy {
 public:
  explicit CmaEs(const StrategyContext& context)
      : Strategy(context),
        first_size_(context.options.integer("population")),
        first_sigma_(context.options.real("initial_step")),
        small_fraction_(context.options.real("small_restarts")),
        mean_(n_),
        shift_(n_) {
    if (first_size_ == 0)
      first_size_ = 4 + static_cast<size_t>(3 * std::log(std::max<double>(1, static_cast<double>(n_))));
    require(first_size_ >= 4, "population = {} is too small; this method needs at least 4", first_size_);
    require_memory_for(checked_product(2 * n_, n_));
  }

  void begin(size_t epoch, const Points& best) override {
    is_small_ = epoch > 0 && calls_[1] < small_fraction_ * (calls_[0] + calls_[1]);
    if (epoch > 0 && !is_small_) doublings_ = std::min(doublings_ + 1, kMaxDoublings);
    auto doublings = static_cast<double>(doublings_);
    double sigma = first_sigma_;
    if (is_small_) {
      doublings = std::max(0.0, doublings - 1) * std::pow(random_.uniform(), 2);
      sigma *= std::pow(100, -random_.uniform());
    }
    const auto size = static_cast<size_t>(static_cast<double>(first_size_) * std::exp2(doublings));
    distribution_.emplace(n_, std::min(size, kLargestPopulation), sigma);
    for (size_t i = 0; i < n_; ++i) {
      const double middle = space_.is_boxed(i) ? space_.low[i] + space_.width[i] / 2 : best[0][i];
      mean_[i] = epoch == 0 ? unfold(space_, i, best[0][i])
                            : middle + kRestartSpread * space_.width[i] * (random_.uniform() - 0.5);
    }
    flat_generations_ = in_block_ = 0;
    block_ = {};
    last_block_ = {kInfinity, kInfinity};
    is_stuck_ = false;
    incumbent_ = epoch > 0 ? best.value(0) : kInfinity;
  }

  size_t batch_size() const override { return distribution_->samples(); }

  void propose(Points& batch) override {
    distribution_->draw(random_);
    const double sigma = distribution_->sigma();
    for (size_t k = 0; k < batch.size(); ++k) {
      const ConstVector step = distribution_->step(k);
      const Vector x = batch[k];
      for (size_t i = 0; i < n_; ++i) x[i] = fold(space_, i, mean_[i] + sigma * space_.width[i] * step[i]);
    }
  }

  void learn(const Points& batch) override {
    batch.rank(order_);
    distribution_->update(order_, shift_);
    for (size_t i = 0; i < n_; ++i) {
      mean_[i] += space_.width[i] * shift_[i];
      // A wider distribution would only wrap around the box.
      if (space_.is_boxed(i) && distribution_->deviation(i) > 0.5)
        distribution_->sigma() *= 0.5 / distribution_->deviation(i);
    }
    calls_[is_small_ ? 1 : 0] += static_cast<double>(batch.size());
    const double best = batch.value(order_[0]);
    const double median = batch.value(order_[batch.size() / 2]);
    const bool is_hopeless = median - best < kHopelessFraction * (best - incumbent_);
    flat_generations_ = nearly_equal(best, median) || is_hopeless ? flat_generations_ + 1 : 0;
    watch_for_stagnation(best, median);
  }

  bool is_finished(double resolution) override {
    if (is_stuck_ || flat_generations_ >= kFlatGenerations || distribution_->is_degenerate()) return true;
    for (size_t i = 0; i < n_; ++i) {
      if (distribution_->deviation(i) * space_.width[i] > resolution * space_.scale(i, mean_[i])) return false;
    }
    return true;
  }

  void persist(Archive& archive) override {
    size_t size = distribution_ ? batch_size() : 0;
    archive.count("samples", size, std::min(kLargestPopulation, first_size_ << kMaxDoublings));
    archive.require_valid(size >= 4, "samples");
    if (archive.is_loading()) distribution_.emplace(n_, size, 1);
    distribution_->persist(archive);
    archive.array("mean", mean_);
    archive.array("block", block_);
    archive.array("last_block", last_block_);
    archive.real("rival", incumbent_);
    archive.count("in_block", in_block_);
    archive.count("level_generations", flat_generations_);
    archive.count("stuck", is_stuck_, true);
  }

  void persist_across_epochs(Archive& archive) override {
    archive.array("calls", calls_);
    archive.count("doublings", doublings_, kMaxDoublings);
    archive.count("small", is_small_, true);
  }

 private:
  // The epoch stagnates when neither the best nor the median value, averaged over a block of generations, is lower than
  // in the previous block.
  void watch_for_stagnation(double best, double median) {
    const auto n = static_cast<double>(n_);
    const double length = 30 + 30 * n * std::sqrt(n) / static_cast<double>(batch_size());
    block_[0] += best / length;
    block_[1] += median / length;
    if (static_cast<double>(++in_block_) < length) return;
    is_stuck_ = block_[0] >= last_block_[0] && block_[1] >= last_block_[1];
    last_block_ = std::exchange(block_, {});
    in_block_ = 0;
  }

  size_t first_size_;
  double first_sigma_;
  double small_fraction_;
  std::optional<Covariance> distribution_;
  // The mean is kept unfolded, so it may lie outside the bounds.
  std::vector<double> mean_;
  std::vector<double> shift_;
  std::vector<size_t> order_;
  // These count the calls spent on large populations and on small ones.
  std::array<double, 2> calls_{};
  size_t doublings_ = 0;
  bool is_small_ = false;
  std::array<double, 2> block_{};
  std::array<double, 2> last_block_{};
  // This is the best value of the earlier epochs.
  double incumbent_ = kInfinity;
  size_t in_block_ = 0;
  size_t flat_generations_ = 0;
  bool is_stuck_ = false;
};

}  // namespace

MethodInfo cma_es_method() {
  return describe<CmaEs>(
      "cma-es", "The evolution strategy that learns a covariance matrix, with restarts of growing population.",
      {population_option("The samples of a generation before the first restart; 0 is 4 + 3 ln n."),
       real_option("initial_step", 0.2, 1e-300, 1e6, "The first standard deviation, as a share of the region's width."),
       real_option("small_restarts", 0.3, 0, 0.99,
                   "The share of the calls for restarts with a small population and step; 0 only doubles it.")});
}

}  // namespace thw
