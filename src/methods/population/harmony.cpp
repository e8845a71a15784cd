// Harmony search builds one new point at a time. Each variable is either recalled from a random member, and then
// perhaps shifted within a bandwidth, or drawn from the whole region. The point replaces the worst member if it is
// better.
//
// Geem, Kim and Loganathan, "A new heuristic optimization algorithm: harmony search" (2001); Lee and Geem, "A new
// meta-heuristic algorithm for continuous engineering optimization" (2005).
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

class Harmony final : public Generations {
 public:
  explicit Harmony(const StrategyContext& context)
      : Generations(context, 20, 2),
        recall_rate_(context.options.real("recall_rate")),
        pitch_rate_(context.options.real("pitch_rate")),
        bandwidth_(context.options.real("bandwidth")) {}

 private:
  size_t offspring_count() const override { return 1; }
  size_t patience() const override { return 5 * Generations::patience(); }

  void breed(Points& offspring) override {
    for (size_t i = 0; i < n_; ++i) {
      const bool recalled = random_.uniform() < recall_rate_;
      offspring[0][i] = recalled ? members_[random_.below(members_.size())][i] : space_.draw(i, random_);
      if (recalled && random_.uniform() < pitch_rate_)
        offspring[0][i] += bandwidth_ * space_.width[i] * (2 * random_.uniform() - 1);
    }
  }

  void select(const Points& offspring) override {
    const size_t worst = members_.worst();
    if (offspring.value(0) < members_.value(worst)) members_.take(worst, offspring, 0);
  }

  double recall_rate_;
  double pitch_rate_;
  double bandwidth_;
};

}  // namespace

MethodInfo harmony_method() {
  return describe<Harmony>(
      "harmony", "Harmony search, which mixes the variables of a memory of good points.",
      {population_option("The size of the memory; 0 is 20."),
       real_option("recall_rate", 0.95, 0, 1, "The share of the variables that come from the memory."),
       real_option("pitch_rate", 0.3, 0, 1, "The share of those that are shifted."),
       real_option("bandwidth", 0.01, 0, 1, "The largest shift, as a share of the region's width.")});
}

}  // namespace thw
