// In gravitational search, each member has a mass M in proportion to how much better it is than the worst. Each of the
// K heaviest members accelerates every member by a random fraction of G M / R times their difference, where R is their
// distance. The acceleration is added to a random fraction of the velocity. Over an epoch G falls as G0 exp(-alpha t /
// T), and K falls from all members to one. Each epoch is twice as long as the last, up to five doublings.
//
// Rashedi, Nezamabadi-pour and Saryazdi, "GSA: a gravitational search algorithm" (2009).
#include "methods/factories.hpp"
#include "methods/population/generations.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

class Gravitational final : public Generations {
 public:
  explicit Gravitational(const StrategyContext& context)
      : Generations(context, 50, 2),
        gravity_(context.options.real("gravity")),
        decay_(context.options.real("gravity_decay")),
        first_horizon_(context.options.integer("horizon")),
        velocities_(n_),
        difference_(n_) {}

 private:
  double progress() const {
    return static_cast<double>(time_) / static_cast<double>(first_horizon_ << std::min<size_t>(epoch_, 5));
  }

  void initialize() override {
    time_ = 0;
    velocities_ = Points(n_, members_.size());
  }

  // Computes masses that sum to 1. Equal values get equal masses, and a member outside the domain gets none.
  void compute_masses() {
    members_.rank(order_);
    const double best = members_.value(order_[0]);
    double worst = best;
    for (const double value : members_.values()) worst = value < kInfinity ? std::max(worst, value) : worst;
    masses_.clear();
    for (const double value : members_.values())
      masses_.push_back(value == best ? 1 : value < worst ? (worst / 2 - value / 2) / (worst / 2 - best / 2) : 0);
    const double total = std::accumulate(masses_.begin(), masses_.end(), 0.0);
    for (double& mass : masses_) mass /= total;
  }

  // Distances and velocities are in units of the region's widths.
  void breed(Points& offspring) override {
    compute_masses();
    const double gravity = gravity_ * std::exp(-decay_ * progress());
    const size_t attractors = 1 + std::lround(static_cast<double>(members_.size() - 1) * std::max(0.0, 1 - progress()));
    for (size_t k = 0; k < members_.size(); ++k) {
      const Vector velocity = velocities_[k];
      for (double& entry : velocity) entry *= random_.uniform();
      for (size_t rank = 0; rank < attractors; ++rank) {
        const size_t other = order_[rank];
        double squares = 0;
        for (size_t i = 0; i < n_; ++i) {
          difference_[i] = (members_[other][i] - members_[k][i]) / space_.width[i];
          squares += difference_[i] * difference_[i];
        }
        const double acceleration = random_.uniform() * gravity * masses_[other] / (std::sqrt(squares) + kEpsilon);
        for (size_t i = 0; i < n_; ++i) velocity[i] += acceleration * difference_[i];
      }
      for (size_t i = 0; i < n_; ++i) offspring[k][i] = members_[k][i] + velocity[i] * space_.width[i];
    }
  }

  void select(const Points& offspring) override {
    members_ = offspring;
    ++time_;
  }

  bool is_finished(double /*resolution*/) override { return progress() >= 1; }
  size_t patience() const override { return kUnlimited; }

  void persist_own(Archive& archive) override {
    velocities_.persist(archive, "velocities", members_.size(), members_.size());
    archive.count("time", time_);
  }

  double gravity_;
  double decay_;
  size_t first_horizon_;
  Points velocities_;
  std::vector<double> masses_;
  std::vector<double> difference_;
  size_t time_ = 0;
};

}  // namespace

MethodInfo gravitational_method() {
  return describe<Gravitational>(
      "gravitational", "Gravitational search: members fall toward the better ones, under a gravity that fades.",
      {population_option("The members; 0 is 50."),
       real_option("gravity", 2, 1e-12, 1e6, "G0: the first gravitational constant, in widths of the region."),
       real_option("gravity_decay", 15, 0, 100, "alpha: gravity falls by exp(-alpha) over an epoch."),
       integer_option("horizon", 200, 1, 1'000'000'000, "T: the iterations of the first epoch.")});
}

}  // namespace thw
