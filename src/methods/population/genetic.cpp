// This real-coded genetic algorithm picks parents by binary tournaments, and applies simulated binary crossover and
// polynomial mutation. The best of the parents and children survive, so the best value never rises.
//
// Deb and Agrawal, "Simulated binary crossover for continuous search space" (1995); Deb and Goyal, "A combined genetic
// adaptive search (GeneAS) for engineering design" (1996).
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

class Genetic final : public Generations {
 public:
  explicit Genetic(const StrategyContext& context)
      : Generations(context, 100, 4),
        crossover_rate_(context.options.real("crossover_rate")),
        crossover_power_(1 / (context.options.real("crossover_index") + 1)),
        mutation_rate_(context.options.real("mutations") / static_cast<double>(n_)),
        mutation_power_(1 / (context.options.real("mutation_index") + 1)) {}

 private:
  size_t offspring_count() const override { return members_.size() / 2 * 2; }

  size_t tournament() {
    const size_t first = random_.below(members_.size());
    const size_t second = other_than(first);
    return members_.value(first) <= members_.value(second) ? first : second;
  }

  void breed(Points& offspring) override {
    for (size_t k = 0; k < offspring.size(); ++k) copy(members_[tournament()], offspring[k]);
    for (size_t k = 0; k < offspring.size(); k += 2) {
      if (random_.uniform() < crossover_rate_) cross(offspring[k], offspring[k + 1]);
    }
    for (size_t k = 0; k < offspring.size(); ++k) mutate(offspring[k]);
  }

  // Each variable is crossed with probability 1/2. The children keep the parents' mean, and their distance is that of
  // the parents times a random spread near 1.
  void cross(Vector a, Vector b) {
    for (size_t i = 0; i < n_; ++i) {
      const std::uint64_t coins = random_.bits();
      if ((coins & 1) == 0) continue;
      const double u = random_.uniform();
      const double spread = std::pow(u <= 0.5 ? 2 * u : 0.5 / (1 - u), crossover_power_);
      const double half = ((coins & 2) == 0 ? spread : -spread) * (a[i] - b[i]) / 2;
      const double mean = (a[i] + b[i]) / 2;
      a[i] = mean + half;
      b[i] = mean - half;
    }
  }

  void mutate(Vector x) {
    for (size_t i = 0; i < n_; ++i) {
      if (random_.uniform() >= mutation_rate_) continue;
      const double u = 2 * random_.uniform() - 1;
      x[i] += std::copysign(1 - std::pow(std::abs(u), mutation_power_), u) * space_.width[i];
    }
  }

  void select(const Points& offspring) override { keep_best(offspring, members_.size()); }

  double crossover_rate_;
  double crossover_power_;
  double mutation_rate_;
  double mutation_power_;
};

}  // namespace

MethodInfo genetic_method() {
  return describe<Genetic>(
      "genetic", "A real-coded genetic algorithm with simulated binary crossover and polynomial mutation.",
      {population_option("The members; 0 is 100."),
       real_option("crossover_rate", 0.9, 0, 1, "The share of the pairs of parents that are crossed."),
       real_option("crossover_index", 2, 0, 1000, "The larger, the nearer the children stay to their parents."),
       real_option("mutations", 0.5, 0, 1e9, "The mean number of variables that mutate in a child."),
       real_option("mutation_index", 20, 0, 1000, "The larger, the shorter a mutation is.")});
}

}  // namespace thw
