// Ant colony optimization for continuous variables (ACO_R) keeps a sorted archive of the k best points as its
// pheromone. An ant picks the point of rank r with the weight exp(-r^2 / (2 q^2 k^2)), and draws each variable from a
// normal distribution around it. The standard deviation is xi times that point's mean distance from the others.
//
// Socha and Dorigo, "Ant colony optimization for continuous domains" (2008).
#include "base/gaussian.hpp"
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

class AntColony final : public Generations {
 public:
  explicit AntColony(const StrategyContext& context)
      : Generations(context, 50, 2),
        ants_(context.options.integer("ants")),
        evaporation_(context.options.real("evaporation")),
        deviations_(n_) {
    const double rank_scale = context.options.real("locality") * static_cast<double>(first_size_);
    double total = 0;
    for (size_t r = 0; r < first_size_; ++r)
      cumulative_weights_.push_back(total += std::exp(-std::pow(static_cast<double>(r) / rank_scale, 2) / 2));
  }

 private:
  void initialize() override { keep_best(Points(n_), members_.size()); }
  size_t offspring_count() const override { return ants_; }

  void breed(Points& offspring) override {
    const double factor = evaporation_ / static_cast<double>(members_.size() - 1);
    for (size_t k = 0; k < ants_; ++k) {
      const size_t rank = std::upper_bound(cumulative_weights_.begin(), cumulative_weights_.end() - 1,
                                           cumulative_weights_.back() * random_.uniform()) -
                          cumulative_weights_.begin();
      const ConstVector centre = members_[std::min(rank, members_.size() - 1)];
      std::fill(deviations_.begin(), deviations_.end(), 0.0);
      for (size_t other = 0; other < members_.size(); ++other) {
        for (size_t i = 0; i < n_; ++i) deviations_[i] += std::abs(members_[other][i] - centre[i]);
      }
      for (size_t i = 0; i < n_; ++i) offspring[k][i] = centre[i] + factor * deviations_[i] * gaussian(random_);
    }
  }

  void select(const Points& offspring) override { keep_best(offspring, members_.size()); }

  size_t ants_;
  double evaporation_;
  std::vector<double> cumulative_weights_;
  std::vector<double> deviations_;
};

}  // namespace

MethodInfo ant_colony_method() {
  return describe<AntColony>(
      "ant-colony", "Ant colony optimization for continuous variables, around an archive of the best points.",
      {population_option("The size k of the archive; 0 is 50."),
       integer_option("ants", 10, 1, kLargestPopulation, "The points of an iteration."),
       real_option("locality", 0.1, 1e-6, 1e6, "q: the smaller, the more the best of the archive are preferred."),
       real_option("evaporation", 0.7, 1e-3, 10,
                   "xi: the deviation, as a share of the mean distance within the archive.")});
}

}  // namespace thw
