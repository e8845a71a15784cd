// The methods that minimize f + h over a region reach f only through this oracle. Unlike the smooth Oracle it ranks
// points by f + h, and only those that are in the region.
#pragma once

#include "engine/composite/term.hpp"
#include "engine/counting_oracle.hpp"
#include "engine/smooth/differences.hpp"

namespace thw::composite {

// An iterate lies in the region. Its Point has f and the gradient of f.
struct Iterate {
  double objective() const { return point->value + penalty; }

  PointRef point;
  // This is the value of h.
  double penalty = 0;
  // This is the method's estimate of the gradient mapping. It becomes Point::measure where the true one would cost a
  // prox.
  double estimate = 0;
};

class CompositeOracle : public CountingOracle {
 public:
  CompositeOracle(Context& context, ConstVector start);

  Term& term() { return term_; }
  const Region& region() const { return term_.region(); }
  PointRef new_point() { return pool_.acquire(); }

  // Evaluates the iterate, which must be in the region. It ends the solve as a failure of the oracle if f is not finite
  // there.
  void begin();

  // Each of these returns false outside the domain of f + h.
  bool evaluate(Iterate& trial) { return evaluate_value(trial) && add_gradient(trial); }
  // Evaluates the value, and the gradient too unless that takes differences.
  bool evaluate_value(Iterate& trial);
  // Adds the gradient, if that is still missing.
  bool add_gradient(Iterate& trial);
  // Evaluates f and its gradient at a point that is within the bounds, but may be outside the rest of the region.
  bool evaluate_outside_region(const PointRef& point);
  // Returns f(x) within the bounds, for a difference quotient or a diagnosis.
  double probe(ConstVector x);

  // Recomputes the iterate's gradient by more accurate differences, which then stay in use. Returns false if there are
  // none.
  bool refine_differences();
  // Returns a bound on the error of each entry of a gradient. It is empty for an exact gradient, and for differences
  // that are not verified.
  ConstVector gradient_error(const Point& point) const;
  bool has_reliable_gradient(const Point& point) const {
    return !traits().sampled && (!differences_ || !gradient_error(point).empty());
  }

  const Iterate& iterate() const { return iterate_; }
  void accept(Iterate next) { iterate_ = std::move(next); }
  // Returns the lowest point that has a gradient, whose `point` is null if there is none yet. Among values that are
  // equal up to rounding, the smallest measure wins.
  const Iterate& best() const { return best_; }
  // Returns the lowest point, whether or not it has a gradient.
  const Iterate& lowest() const {
    return best_without_gradient_.point && (!best_.point || best_without_gradient_.objective() < best_.objective())
               ? best_without_gradient_
               : best_;
  }

 private:
  bool call(Point& point);
  bool differentiate(Point& point, Accuracy accuracy);
  void update_best(const Iterate& trial);
  bool has_bounds_only() const { return region().set() == nullptr && term_.regularizer() == nullptr; }

  Term term_;
  PointPool pool_;
  Iterate iterate_;
  Iterate best_;
  Iterate best_without_gradient_;
  std::optional<DifferenceGradient> differences_;
  Accuracy accuracy_ = Accuracy::kForward;
  double lowest_objective_ = kInfinity;
};

}  // namespace thw::composite
