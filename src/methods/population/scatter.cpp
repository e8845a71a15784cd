// Scatter search takes a small reference set from a large sample, half for their values and half for their distance
// from those already taken. Each ordered pair of members gives a child in a box that is biased toward the better of the
// two. A member is replaced by its best child, and then keeps moving in that direction while it improves (the go-beyond
// strategy). A member that has stalled too long, or that duplicates the best, is replaced by a random point.
//
// Glover, Laguna and Marti, "Fundamentals of scatter search and path relinking" (2000), in the form of Egea, Marti and
// Banga, "An evolutionary method for complex-process optimization" (2010).
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

// The initial sample is this many times as large as the reference set.
constexpr size_t kSampleFactor = 10;
// A member is replaced after this many generations without improvement.
constexpr double kMaxStalls = 22;

class Scatter final : public Generations {
 public:
  explicit Scatter(const StrategyContext& context) : Generations(context, 10, 3), previous_(n_) {
    require(first_size_ <= 1000, "population = {} is too large for a reference set, whose pairs are all combined",
            first_size_);
  }

 private:
  size_t size_for(size_t /*epoch*/) const override { return kSampleFactor * first_size_; }

  void initialize() override {
    keep_best(Points(n_), members_.size());
    for (size_t taken = first_size_ / 2; taken < first_size_; ++taken) {
      std::pair<double, size_t> farthest{-1, taken};
      for (size_t k = taken; k < members_.size(); ++k) {
        double nearest = kInfinity;
        for (size_t other = 0; other < taken; ++other) nearest = std::min(nearest, distance(k, other));
        farthest = std::max(farthest, {nearest, k});
      }
      std::swap_ranges(members_[taken].begin(), members_[taken].end(), members_[farthest.second].begin());
      std::swap(members_.value(taken), members_.value(farthest.second));
    }
    members_.resize(first_size_);
    previous_ = Points(n_, first_size_);
    stalls_.assign(first_size_, 0);
    streaks_.assign(first_size_, 0);
  }

  double distance(size_t a, size_t b) const {
    double squares = 0;
    for (size_t i = 0; i < n_; ++i) squares += std::pow((members_[a][i] - members_[b][i]) / space_.width[i], 2);
    return squares;
  }

  bool is_following_up(size_t k) const { return streaks_[k] > 0 || stalls_[k] > kMaxStalls; }
  size_t follow_ups() const {
    size_t count = 0;
    for (size_t k = 0; k < first_size_; ++k) count += is_following_up(k) ? 1 : 0;
    return count;
  }
  size_t offspring_count() const override { return follow_ups() > 0 ? follow_ups() : first_size_ * (first_size_ - 1); }

  void breed(Points& offspring) override { follow_ups() > 0 ? follow_up(offspring) : combine(offspring); }

  void combine(Points& offspring) {
    members_.rank(order_);
    THW_INVARIANT(offspring.size() == first_size_ * (first_size_ - 1));
    for (size_t own = 0, k = 0; own < first_size_; ++own) {
      for (size_t other = 0; other < first_size_; ++other) {
        if (other == own) continue;
        // The bias runs from 0 for neighbours in rank to 1 for the best and the worst, and is negative if the partner
        // is better.
        const double gap = static_cast<double>(other) - static_cast<double>(own);
        const double bias = std::copysign(std::abs(gap) - 1, gap) / static_cast<double>(first_size_ - 2);
        const ConstVector x = members_[order_[own]];
        const ConstVector partner = members_[order_[other]];
        const Vector child = offspring[order_[own] * (first_size_ - 1) + k++ % (first_size_ - 1)];
        for (size_t i = 0; i < n_; ++i) child[i] = x[i] + (partner[i] - x[i]) / 2 * (2 * random_.uniform() - 1 - bias);
      }
    }
  }

  // Proposes the go-beyond points and the random replacements. The go-beyond box doubles after every two improvements.
  void follow_up(Points& offspring) {
    for (size_t k = 0, child = 0; k < first_size_; ++k) {
      if (!is_following_up(k)) continue;
      const double stretch = std::exp2(std::floor((streaks_[k] - 1) / 2));
      for (size_t i = 0; i < n_; ++i) {
        const double x = members_[k][i];
        offspring[child][i] =
            streaks_[k] > 0 ? x + stretch * (x - previous_[k][i]) * random_.uniform() : space_.draw(i, random_);
      }
      ++child;
    }
  }

  void advance(size_t k, const Points& offspring, size_t child) {
    if (!(offspring.value(child) < members_.value(k))) return void(streaks_[k] = 0);
    copy(members_[k], previous_[k]);
    members_.take(k, offspring, child);
    stalls_[k] = 0;
    ++streaks_[k];
  }

  void select(const Points& offspring) override {
    if (follow_ups() == 0) return select_children(offspring);
    for (size_t k = 0, child = 0; k < first_size_; ++k) {
      if (streaks_[k] > 0) {
        advance(k, offspring, child++);
      } else if (stalls_[k] > kMaxStalls) {
        members_.take(k, offspring, child++);
        stalls_[k] = 0;
      }
    }
  }

  void select_children(const Points& offspring) {
    for (size_t k = 0; k < first_size_; ++k) {
      const ConstVector values = offspring.values().subspan(k * (first_size_ - 1), first_size_ - 1);
      ++stalls_[k];
      advance(k, offspring, k * values.size() + (std::min_element(values.begin(), values.end()) - values.begin()));
    }
    const size_t best = members_.best();
    stalls_[best] = 0;
    for (size_t k = 0; k < first_size_; ++k) {
      if (k != best && distance(k, best) == 0) stalls_[k] = kMaxStalls + 1;
    }
  }

  size_t patience() const override { return (100 + 10 * n_) * first_size_ * first_size_; }

  void persist_own(Archive& archive) override {
    archive.require_valid(members_.size() == first_size_, "members");
    stalls_.resize(first_size_);
    streaks_.resize(first_size_);
    previous_.persist(archive, "behind", first_size_, first_size_);
    archive.array("stays", stalls_);
    archive.array("runs", streaks_);
  }

  // These are the previous position of each member, its generations without improvement, and its consecutive
  // improvements.
  Points previous_;
  std::vector<double> stalls_;
  std::vector<double> streaks_;
};

}  // namespace

MethodInfo scatter_method() {
  return describe<Scatter>(
      "scatter", "Scatter search, which combines all pairs of a small, good and diverse set.",
      {population_option("The size of the reference set; 0 is 10. The first sample has ten times as many.")});
}

}  // namespace thw
