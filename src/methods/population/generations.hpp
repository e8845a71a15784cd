// Generations is the base of the strategies that keep a population, breed offspring from it and select the survivors.
// Each epoch starts from a Latin hypercube sample, and the first epoch also includes the user's start.
#pragma once

#include "methods/population/strategy.hpp"

namespace thw::population {

// Neither the user nor restarts can make a population larger than this.
inline constexpr size_t kLargestPopulation = 1'000'000;

inline OptionSpec population_option(std::string_view description) {
  return integer_option("population", 0, 0, kLargestPopulation, description);
}

class Generations : public Strategy {
 public:
  // `default_size` applies when the option "population" is 0.
  Generations(const StrategyContext& context, size_t default_size, size_t min_size)
      : Strategy(context),
        first_size_(context.options.integer("population") > 0 ? context.options.integer("population") : default_size),
        members_(n_),
        min_size_(min_size),
        pool_(n_) {
    require(first_size_ >= min_size, "population = {} is too small; this method needs at least {}", first_size_,
            min_size);
  }

  void begin(size_t epoch, const Points& best) final {
    epoch_ = epoch;
    members_.resize(std::min(size_for(epoch), kLargestPopulation));
    inherited_ = epoch == 0 ? 1 : 0;
    members_.take(0, best, 0);
    seeded_ = false;
  }

  size_t batch_size() const final { return seeded_ ? offspring_count() : members_.size() - inherited_; }

  void propose(Points& batch) final { seeded_ ? breed(batch) : space_.latin_hypercube(batch, random_); }

  void learn(const Points& batch) final {
    if (std::exchange(seeded_, true)) return select(batch);
    for (size_t k = 0; k < batch.size(); ++k) members_.take(inherited_ + k, batch, k);
    initialize();
  }

  bool is_finished(double resolution) override { return has_collapsed(members_, space_, resolution); }
  size_t patience() const override { return (100 + 10 * n_) * members_.size(); }

  void persist(Archive& archive) final {
    members_.persist(archive, "members", min_size_, kLargestPopulation);
    archive.count("epoch", epoch_);
    archive.count("adopted", inherited_, size_t{1});
    archive.count("seeded", seeded_, true);
    if (seeded_) persist_own(archive);
  }

 protected:
  virtual size_t size_for(size_t /*epoch*/) const { return first_size_; }
  // This is called once the initial population of an epoch has been evaluated.
  virtual void initialize() {}
  virtual size_t offspring_count() const { return members_.size(); }
  virtual void breed(Points& offspring) = 0;
  virtual void select(const Points& offspring) = 0;
  // This is called only after initialize().
  virtual void persist_own(Archive& /*archive*/) {}

  // Keeps the best `count` of the members and the offspring, sorted by value. Offspring win ties.
  void keep_best(const Points& offspring, size_t count) {
    THW_INVARIANT(count <= offspring.size() + members_.size());
    pool_.resize(offspring.size() + members_.size());
    for (size_t k = 0; k < offspring.size(); ++k) pool_.take(k, offspring, k);
    for (size_t k = 0; k < members_.size(); ++k) pool_.take(offspring.size() + k, members_, k);
    pool_.rank(order_);
    members_.resize(count);
    for (size_t k = 0; k < count; ++k) members_.take(k, pool_, order_[k]);
  }

  // Draws a member other than k.
  size_t other_than(size_t k) { return (k + 1 + random_.below(members_.size() - 1)) % members_.size(); }

  const size_t first_size_;
  size_t epoch_ = 0;
  Points members_;
  std::vector<size_t> order_;

 private:
  size_t min_size_;
  Points pool_;
  size_t inherited_ = 0;
  bool seeded_ = false;
};

}  // namespace thw::population
