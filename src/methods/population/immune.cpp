// In clonal selection (CLONALG), the member of rank r gets about beta N / r clones. Its affinity a runs from 1 for the
// best member to 0 for the worst, and each bit of a clone mutates with probability exp(-rho a) / 2. A member is
// replaced by its best clone if that is better, and the worst members are replaced by random points.
//
// Mutating bit b moves a variable by 2^-b of the region's width in either direction, which avoids the Hamming cliffs of
// a binary code.
//
// De Castro and Von Zuben, "Learning and optimization using the clonal selection principle" (2002).
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

// Each variable has this many bits.
constexpr size_t kBits = 24;

class Immune final : public Generations {
 public:
  explicit Immune(const StrategyContext& context)
      : Generations(context, 20, 2),
        clone_factor_(context.options.real("clone_factor")),
        decay_(context.options.real("mutation_decay")),
        renewal_(context.options.real("renewal")) {}

 private:
  size_t clones_of(size_t rank) const {
    return std::max<size_t>(
        1, std::lround(clone_factor_ * static_cast<double>(members_.size()) / static_cast<double>(rank + 1)));
  }
  size_t survivors() const {
    return members_.size() - static_cast<size_t>(renewal_ * static_cast<double>(members_.size()));
  }

  void initialize() override { keep_best(Points(n_), members_.size()); }

  size_t offspring_count() const override {
    size_t size = members_.size() - survivors();
    for (size_t rank = 0; rank < survivors(); ++rank) size += clones_of(rank);
    return size;
  }

  void breed(Points& offspring) override {
    size_t k = 0;
    for (size_t rank = 0; rank < survivors(); ++rank) {
      const double affinity = 1 - static_cast<double>(rank) / static_cast<double>(members_.size() - 1);
      for (const size_t end = k + clones_of(rank); k < end; ++k) {
        copy(members_[rank], offspring[k]);
        mutate(offspring[k], std::exp(-decay_ * affinity) / 2);
      }
    }
    THW_INVARIANT(k + (members_.size() - survivors()) == offspring.size());
    for (; k < offspring.size(); ++k) space_.draw(offspring[k], random_);
  }

  // The gaps between mutated bits have a geometric distribution. An unchanged clone would waste its call, so at least
  // one bit mutates.
  void mutate(Vector x, double rate) {
    const auto change = [&](size_t bit) {
      x[bit / kBits] +=
          std::ldexp(random_.bits() % 2 == 0 ? 1 : -1, -1 - static_cast<int>(bit % kBits)) * space_.width[bit / kBits];
    };
    const auto gap = [&] { return std::floor(std::log1p(-random_.uniform()) / std::log1p(-rate)); };
    const auto bits = static_cast<double>(kBits * n_);
    double bit = gap();
    if (bit >= bits) change(random_.below(kBits * n_));
    while (bit < bits) {
      change(static_cast<size_t>(bit));
      bit += 1 + gap();
    }
  }

  void select(const Points& offspring) override {
    size_t k = 0;
    for (size_t rank = 0; rank < members_.size(); ++rank) {
      const bool survives = rank < survivors();
      for (const size_t end = k + (survives ? clones_of(rank) : 1); k < end; ++k) {
        if (!survives || offspring.value(k) < members_.value(rank)) members_.take(rank, offspring, k);
      }
    }
    initialize();
  }

  double clone_factor_;
  double decay_;
  double renewal_;
};

}  // namespace

MethodInfo immune_method() {
  return describe<Immune>(
      "immune", "Clonal selection: good members get many clones that change little.",
      {population_option("The antibodies N; 0 is 20."),
       real_option("clone_factor", 1, 0.01, 100, "beta: the best member gets this times N clones."),
       real_option("mutation_decay", 3, 0, 30, "rho: the best member mutates exp(-rho) times as much as the worst."),
       real_option("renewal", 0.1, 0, 0.9, "The share of the members that random points replace in each generation.")});
}

}  // namespace thw
