// The cross-entropy method draws each variable from its own normal distribution, and then moves that toward the mean
// and standard deviation of the elite samples. The deviation moves by the fraction beta - beta (1 - 1/t)^q, which falls
// with the iteration t, so that it does not vanish before the mean has converged.
//
// Kroese, Porotsky and Rubinstein, "The cross-entropy method for continuous multi-extremal optimization" (2006).
#include "base/gaussian.hpp"
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

// This is the exponent q of the dynamic smoothing.
constexpr double kDeviationPower = 7;

class CrossEntropy final : public Generations {
 public:
  explicit CrossEntropy(const StrategyContext& context)
      : Generations(context, 100, 4),
        elite_fraction_(context.options.real("elite_share")),
        smoothing_(context.options.real("smoothing")),
        means_(n_),
        deviations_(n_) {}

 private:
  void initialize() override {
    time_ = 0;
    for (size_t i = 0; i < n_; ++i) {
      means_[i] = space_.low[i] + space_.width[i] / 2;
      deviations_[i] = space_.width[i] / 2;
    }
    fit();
  }

  void breed(Points& offspring) override {
    for (size_t k = 0; k < offspring.size(); ++k) {
      for (size_t i = 0; i < n_; ++i) offspring[k][i] = means_[i] + deviations_[i] * gaussian(random_);
    }
  }

  void select(const Points& offspring) override {
    members_ = offspring;
    fit();
  }

  void fit() {
    members_.rank(order_);
    order_.resize(std::max<size_t>(2, std::lround(elite_fraction_ * static_cast<double>(members_.size()))));
    const auto elite = static_cast<double>(order_.size());
    const double deviation_smoothing =
        smoothing_ * (1 - std::pow(1 - 1 / static_cast<double>(++time_), kDeviationPower));
    for (size_t i = 0; i < n_; ++i) {
      double mean = 0;
      double variance = 0;
      for (const size_t k : order_) mean += members_[k][i] / elite;
      for (const size_t k : order_) variance += std::pow(members_[k][i] - mean, 2) / elite;
      means_[i] += smoothing_ * (mean - means_[i]);
      deviations_[i] += deviation_smoothing * (std::sqrt(variance) - deviations_[i]);
    }
  }

  // An epoch has a limited length, because late in it the deviation falls only as a low power of t.
  bool is_finished(double resolution) override { return time_ > 300 + 30 * n_ || Generations::is_finished(resolution); }

  void persist_own(Archive& archive) override {
    archive.array("means", means_);
    archive.array("deviations", deviations_);
    archive.count("time", time_);
  }

  double elite_fraction_;
  double smoothing_;
  std::vector<double> means_;
  std::vector<double> deviations_;
  size_t time_ = 0;
};

}  // namespace

MethodInfo cross_entropy_method() {
  return describe<CrossEntropy>(
      "cross-entropy", "The cross-entropy method, with a normal distribution for each variable.",
      {population_option("The samples of an iteration; 0 is 100."),
       real_option("elite_share", 0.1, 1e-6, 1, "The share of them to which the distribution is fitted."),
       real_option("smoothing", 0.8, 1e-6, 1, "beta: how far the distribution moves toward that fit.")});
}

}  // namespace thw
