// In the artificial bee colony algorithm, a bee at the food source x tries x_i + u (x_i - y_i) in one variable i, for
// another source y and a uniform u in [-1, 1], and keeps the better point. A cycle has three phases. Employed bees
// visit each source once, as many onlookers choose sources in proportion to their fitness, and a scout replaces a
// source that has failed too often.
//
// Karaboga and Basturk, "A powerful and efficient algorithm for numerical function optimization: artificial bee colony
// (ABC) algorithm" (2007).
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

class Bees final : public Generations {
 public:
  explicit Bees(const StrategyContext& context)
      : Generations(context, 20, 2), limit_(context.options.integer("abandon_after")) {
    if (limit_ == 0) limit_ = first_size_ * n_;
  }

 private:
  enum class Role { kEmployed, kOnlooker, kScout };

  static double fitness(double value) { return value >= 0 ? 1 / (1 + value) : 1 - value; }

  void initialize() override {
    role_ = Role::kEmployed;
    failures_.assign(members_.size(), 0);
    sources_.assign(members_.size(), 0);
  }

  size_t offspring_count() const override { return role_ == Role::kScout ? 1 : members_.size(); }

  void breed(Points& offspring) override {
    if (role_ == Role::kScout) return space_.draw(offspring[0], random_);
    cumulative_fitness_.resize(members_.size());
    double total = 0;
    for (size_t k = 0; k < members_.size(); ++k) cumulative_fitness_[k] = total += fitness(members_.value(k));
    for (size_t k = 0; k < offspring.size(); ++k) {
      size_t source = k;
      if (role_ == Role::kOnlooker)
        source =
            std::upper_bound(cumulative_fitness_.begin(), cumulative_fitness_.end() - 1, total * random_.uniform()) -
            cumulative_fitness_.begin();
      sources_[k] = static_cast<double>(source);
      const size_t i = random_.below(n_);
      const double distance = members_[source][i] - members_[other_than(source)][i];
      copy(members_[source], offspring[k]);
      offspring[k][i] += (2 * random_.uniform() - 1) * distance;
    }
  }

  void select(const Points& offspring) override {
    const auto most_failed = [&] {
      return static_cast<size_t>(std::max_element(failures_.begin(), failures_.end()) - failures_.begin());
    };
    for (size_t k = 0; k < offspring.size(); ++k) {
      const size_t source = role_ == Role::kScout ? most_failed() : static_cast<size_t>(sources_[k]);
      THW_INVARIANT(source < members_.size());
      const bool taken = role_ == Role::kScout || offspring.value(k) < members_.value(source);
      if (taken) members_.take(source, offspring, k);
      failures_[source] = taken ? 0 : failures_[source] + 1;
    }
    const bool needs_scout = role_ == Role::kOnlooker && failures_[most_failed()] > static_cast<double>(limit_);
    role_ = role_ == Role::kEmployed ? Role::kOnlooker : needs_scout ? Role::kScout : Role::kEmployed;
  }

  size_t patience() const override { return 4 * Generations::patience(); }

  void persist_own(Archive& archive) override {
    failures_.resize(members_.size());
    sources_.resize(members_.size());
    archive.count("role", role_, Role::kScout);
    archive.array("failures", failures_);
    archive.array("sources", sources_);
    for (const double source : sources_)
      archive.require_valid(source >= 0 && source < static_cast<double>(members_.size()), "sources");
  }

  size_t limit_;
  Role role_ = Role::kEmployed;
  std::vector<double> failures_;
  // These are the sources that the bees of the current batch visit.
  std::vector<double> sources_;
  std::vector<double> cumulative_fitness_;
};

}  // namespace

MethodInfo bees_method() {
  return describe<Bees>(
      "bees", "The artificial bee colony, which changes one variable at a time.",
      {population_option("The food sources; 0 is 20."),
       integer_option("abandon_after", 0, 0, 1'000'000'000,
                      "The failed visits after which a source is given up; 0 is n times the sources.")});
}

}  // namespace thw
