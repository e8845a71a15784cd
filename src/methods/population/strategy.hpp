// The part of a derivative-free method that is its own: which points to try, and what to learn from their values.
#pragma once

#include "engine/population/space.hpp"

namespace thw::population {

// What the loop lends to a strategy. All outlive it.
struct Surroundings {
  const View& problem;
  const Options& options;
  const Space& space;
  Random& random;
};

class Strategy {
 public:
  explicit Strategy(const Surroundings& around)
      : space_(around.space), random_(around.random), n_(space_.dimension()) {}
  Strategy(const Strategy&) = delete;
  Strategy& operator=(const Strategy&) = delete;
  virtual ~Strategy() = default;

  // Starts afresh, for an epoch that is counted from 0. `best` holds the best point so far, which at first is the
  // start.
  virtual void begin(size_t epoch, const Points& best) = 0;

  // Of the next batch. It stays the same until learn().
  virtual size_t batch_size() const = 0;
  virtual void propose(Points& batch) = 0;
  // The points have been moved inside the bounds.
  virtual void learn(const Points& batch) = 0;

  // Whether this epoch has no more to find, or none at steps of more than `resolution` times the variables' scale.
  virtual bool is_spent(double resolution) = 0;
  // The calls without a lower value after which the loop ends the epoch.
  virtual size_t patience() const { return kUnlimited; }
  // Whether a new epoch only starts from the best point again.
  virtual bool is_local() const { return false; }

  // It is asked only after begin(). Loading must refuse all that would put an index out of range.
  virtual void persist(Archive& archive) = 0;
  // What begin() does not set anew; it is asked at any time.
  virtual void persist_across_epochs(Archive& /*archive*/) {}

 protected:
  const Space& space_;
  Random& random_;
  const size_t n_;
};

// Whether these values, of which `least` is not the greater, differ by rounding only.
inline bool are_level(double least, double greatest) { return greatest <= least + 8 * kEpsilon * std::abs(least); }

// Whether the points have become one, or their values have.
bool has_collapsed(const Points& points, const Space& space, double resolution);

// The two local searches, which begin at the point given.
std::unique_ptr<Strategy> make_quasi_newton(const Surroundings& around);
std::unique_ptr<Strategy> make_simplex_search(const Surroundings& around, double first_step, bool adaptive);

}  // namespace thw::population
