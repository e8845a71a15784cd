// This is SHADE, a self-adapting differential evolution. Each member x is crossed, variable by variable at the rate CR,
// with the current-to-pbest mutant
//
//   x + F (p - x) + F (a - b),
//
// where p is one of the best members, a is a member, and b is a member or comes from an archive of replaced members.
// The child replaces x unless it is worse, so no member's value ever rises. F and CR are drawn around a short history
// of the values that improved most. Each restart doubles the population, up to four times.
//
// Tanabe and Fukunaga, "Success-history based parameter adaptation for differential evolution" (2013).
#include <array>
#include <cstring>

#include "base/gaussian.hpp"
#include "kernels/crossover.hpp"
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

// The success history has this many entries.
constexpr size_t kMemory = 6;
// The member p is drawn from this best fraction of the population.
constexpr double kEliteFraction = 0.11;
// This is the scale of the distributions of F and CR around their history.
constexpr double kSpread = 0.1;

class DifferentialEvolution final : public Generations {
 public:
  explicit DifferentialEvolution(const StrategyContext& context)
      : Generations(context, std::min<size_t>(20 + 3 * context.space.dimension(), 200), 4),
        replaced_(n_),
        draws_(round_up(n_, 4)) {}

 private:
  size_t size_for(size_t epoch) const override { return first_size_ << std::min<size_t>(epoch, 4); }

  void initialize() override {
    mean_factors_.fill(0.5);
    mean_rates_.fill(0.8);
    slot_ = 0;
    replaced_.resize(0);
    factors_.assign(members_.size(), 0);
    rates_.assign(members_.size(), 0);
  }

  void breed(Points& offspring) override {
    const size_t count = members_.size();
    const size_t elite = std::max<size_t>(2, std::lround(kEliteFraction * static_cast<double>(count)));
    find_elite(elite);
    for (size_t k = 0; k < count; ++k) {
      const size_t slot = random_.below(kMemory);
      double factor = 0;
      // The ratio of two normal numbers has Cauchy's distribution.
      while (!(factor > 0)) {
        const double numerator = gaussian(random_);
        factor = mean_factors_[slot] + kSpread * numerator / gaussian(random_);
      }
      factors_[k] = std::min(factor, 1.0);
      rates_[k] = std::clamp(mean_rates_[slot] + kSpread * gaussian(random_), 0.0, 1.0);
      THW_INVARIANT(count >= 3 && order_.size() == elite);
      const size_t a = other_than(k);
      size_t b = k;
      while (b == k || b == a) b = random_.below(count + replaced_.size());
      const ConstVector pbest = members_[order_[random_.below(elite)]];
      cross(k, pbest, members_[a], b < count ? members_[b] : replaced_[b - count], offspring[k]);
    }
  }

  // Finds the best members by insertion sort. Most members are rejected by a single comparison.
  void find_elite(size_t elite) {
    order_.clear();
    const auto is_better = [&](size_t a, size_t b) { return members_.value(a) < members_.value(b); };
    for (size_t k = 0; k < members_.size(); ++k) {
      if (order_.size() == elite && !is_better(k, order_.back())) continue;
      if (order_.size() == elite) order_.pop_back();
      order_.insert(std::upper_bound(order_.begin(), order_.end(), k, is_better), k);
    }
  }

  // Applies binomial crossover. A variable that would pass a bound goes halfway to it.
  void cross(size_t k, ConstVector pbest, ConstVector a, ConstVector b, Vector child) {
    for (size_t i = 0; i < n_; i += 4) {
      const std::uint64_t bits = random_.bits();
      std::memcpy(&draws_[i], &bits, sizeof bits);
    }
    draws_[random_.below(n_)] = 0;
    kernels::cross_over({members_[k], pbest, a, b}, factors_[k], draws_, static_cast<std::uint16_t>(rates_[k] * 65535),
                        {space_.lower, space_.upper}, child);
  }

  void select(const Points& offspring) override {
    double weights = 0;
    double factor_sum = 0;
    double factor_squares = 0;
    double rate_sum = 0;
    for (size_t k = 0; k < offspring.size(); ++k) {
      if (offspring.value(k) > members_.value(k)) continue;
      const double improvement = members_.value(k) - offspring.value(k);
      if (improvement > 0 && improvement < kInfinity) {
        weights += improvement;
        factor_sum += improvement * factors_[k];
        factor_squares += improvement * factors_[k] * factors_[k];
        rate_sum += improvement * rates_[k];
        const bool is_full = replaced_.size() >= members_.size();
        if (!is_full) replaced_.resize(replaced_.size() + 1);
        replaced_.take(is_full ? random_.below(replaced_.size()) : replaced_.size() - 1, members_, k);
      }
      members_.take(k, offspring, k);
    }
    if (!std::isnormal(factor_squares) || !std::isnormal(weights)) return;
    mean_factors_[slot_] = factor_squares / factor_sum;
    mean_rates_[slot_] = rate_sum / weights;
    slot_ = (slot_ + 1) % kMemory;
  }

  void persist_own(Archive& archive) override {
    factors_.resize(members_.size());
    rates_.resize(members_.size());
    replaced_.persist(archive, "former", 0, members_.size());
    archive.array("factors", factors_);
    archive.array("rates", rates_);
    archive.array("mean_factors", mean_factors_);
    archive.array("mean_rates", mean_rates_);
    archive.count("slot", slot_, kMemory - 1);
    for (size_t k = 0; k < kMemory; ++k)
      archive.require_valid(mean_factors_[k] >= 0 && mean_rates_[k] >= 0, "mean_factors");
  }

  Points replaced_;
  std::vector<std::uint16_t> draws_;
  std::vector<double> factors_;
  std::vector<double> rates_;
  std::array<double, kMemory> mean_factors_{};
  std::array<double, kMemory> mean_rates_{};
  size_t slot_ = 0;
};

}  // namespace

MethodInfo differential_evolution_method() {
  return describe<DifferentialEvolution>(
      "differential-evolution", "Differential evolution that adapts its step factor and crossover rate (SHADE).",
      {population_option("The members before the first restart; 0 is 20 + 3n, and at most 200.")});
}

}  // namespace thw
