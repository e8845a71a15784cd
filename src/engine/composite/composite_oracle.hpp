// The way to f for the methods that minimize f + h over a region. Unlike the smooth Oracle it ranks points by f + h,
// and only those that are in the region.
#pragma once

#include "engine/composite/term.hpp"
#include "engine/counting_oracle.hpp"
#include "engine/smooth/differences.hpp"

namespace thw::composite {

// A point of the region. Its Point has f and the gradient of f.
struct Iterate {
  double objective() const { return point->value + penalty; }

  PointRef point;
  double penalty = 0;  // h
  // The method's guess at the gradient mapping. It becomes Point::measure where the true one would cost a prox.
  double estimate = 0;
};

class CompositeOracle : public CountingOracle {
 public:
  CompositeOracle(Context& context, ConstVector start);

  Term& term() { return term_; }
  const Region& region() const { return term_.region(); }
  PointRef new_point() { return pool_.acquire(); }

  // Evaluates the iterate, which has been put in the region; the oracle has failed if f is not finite there.
  void begin();

  // Each is false outside the domain of f + h.
  bool evaluate(Iterate& trial) { return evaluate_first(trial) && complete(trial); }
  // The value, and the gradient too unless it takes differences.
  bool evaluate_first(Iterate& trial);
  // The gradient, if that is still missing.
  bool complete(Iterate& trial);
  // f and its gradient at a point within the box that may be outside the rest of the region.
  bool evaluate_aside(const PointRef& point);
  // A value of f within the box, for a difference quotient or a diagnosis.
  double probe(ConstVector x);

  // Recomputes the iterate's gradient by more accurate differences, which then stay in use. False if there are none.
  bool sharpen();
  // A bound on the error of each entry of a gradient; empty for an exact one, and for differences without a bound.
  ConstVector error_of(const Point& point) const;
  bool is_certain(const Point& point) const { return !traits().sampled && (!differences_ || !error_of(point).empty()); }

  const Iterate& iterate() const { return iterate_; }
  void accept(Iterate next) { iterate_ = std::move(next); }
  // The lowest point with a gradient, and among those equal up to rounding the one of least measure. Null before any.
  const Iterate& best() const { return best_; }
  // The lowest point, with a gradient or without.
  const Iterate& lowest() const {
    return bare_.point && (!best_.point || bare_.objective() < best_.objective()) ? bare_ : best_;
  }

 private:
  bool call(Point& point);
  bool differentiate(Point& point, Accuracy accuracy);
  void settle(const Iterate& trial);
  bool is_plain() const { return region().set() == nullptr && term_.regularizer() == nullptr; }

  Term term_;
  PointPool pool_;
  Iterate iterate_;
  Iterate best_;
  Iterate bare_;
  std::optional<DifferenceGradient> differences_;
  Accuracy accuracy_ = Accuracy::kForward;
  double least_ = kInfinity;
};

}  // namespace thw::composite
