// A Strategy is the part in which derivative-free methods differ. It proposes batches of points and updates its state
// from their values. The loop in search_loop.cpp does the evaluation, the restarts and the polish.
#pragma once

#include "engine/population/space.hpp"

namespace thw::population {

// The loop lends these objects to a strategy, and all of them outlive it.
struct StrategyContext {
  const View& problem;
  const Options& options;
  const Space& space;
  Random& random;
};

class Strategy : public Interface {
 public:
  explicit Strategy(const StrategyContext& context)
      : space_(context.space), random_(context.random), n_(space_.dimension()) {}

  // Starts an epoch, counted from 0. `best` holds the best point so far, which at first is the user's start.
  virtual void begin(size_t epoch, const Points& best) = 0;

  // Returns the size of the next batch, which stays the same until learn() is called.
  virtual size_t batch_size() const = 0;
  virtual void propose(Points& batch) = 0;
  // Takes the evaluated batch, whose points have been projected on the bounds.
  virtual void learn(const Points& batch) = 0;

  // Returns whether this epoch is finished, as it is when its steps are below `resolution` times the variables' scale.
  virtual bool is_finished(double resolution) = 0;
  // Returns the number of calls without improvement after which the loop ends the epoch.
  virtual size_t patience() const { return kUnlimited; }
  // A local strategy restarts from the best point, instead of exploring the region.
  virtual bool is_local() const { return false; }

  // Saves or loads the state, and is called only after begin(). Loading must refuse data that would put an index out of
  // range.
  virtual void persist(Archive& archive) = 0;
  // Saves or loads the state that begin() does not reset. It may be called at any time.
  virtual void persist_across_epochs(Archive& /*archive*/) {}

 protected:
  const Space& space_;
  Random& random_;
  const size_t n_;
};

// Returns whether two values differ only by rounding. `least` must not be the greater.
inline bool nearly_equal(double least, double greatest) { return greatest <= least + 8 * kEpsilon * std::abs(least); }

// Returns whether all the points, or all their values, coincide.
inline bool has_collapsed(const Points& points, const Space& space, double resolution) {
  const size_t best = points.best();
  if (nearly_equal(points.value(best), points.value(points.worst()))) return true;
  for (size_t k = 0; k < points.size(); ++k) {
    if (!space.is_within(points[best], points[k], resolution)) return false;
  }
  return true;
}

// These make the two local searches, which start at the point given to begin().
std::unique_ptr<Strategy> make_quasi_newton(const StrategyContext& context);
std::unique_ptr<Strategy> make_simplex_search(const StrategyContext& context, double first_step, bool adaptive);

}  // namespace thw::population
