// The methods' only way to the objective. It counts the calls, checks what comes back, supplies a missing gradient,
// and keeps the iterate and the best point.
#pragma once

#include <optional>

#include "engine/counting_oracle.hpp"
#include "engine/smooth/differences.hpp"

namespace thw {

class EqualityMeasure;
class Geometry;

// Two values closer than this cannot be told apart.
inline double rounding_of(double value) { return 4 * kEpsilon * (value < 0 ? -value : value); }

// Shortens a step of variable j from x so that it stays within the bounds, which may be null.
inline double clip_step(const Bounds* bounds, size_t j, double x, double step) {
  return bounds != nullptr ? std::clamp(step, bounds->view().lower[j] - x, bounds->view().upper[j] - x) : step;
}

class Oracle : public CountingOracle {
 public:
  // The iterate is `start`, or zero, projected on the bounds. On a manifold it is projected on that, or random.
  Oracle(Context& context, ConstVector start);
  ~Oracle();

  const Bounds* bounds() const { return context_.problem.bounds(); }
  // Null without equalities.
  EqualityMeasure* equalities() const { return equalities_.get(); }
  // Null without a manifold.
  Geometry* geometry() const { return geometry_.get(); }

  PointRef new_point() { return pool_.acquire(); }
  PointRef new_point(ConstVector x) { return pool_.acquire(x); }
  // The point from + step * direction, kept inside the bounds or retracted, and not yet evaluated.
  PointRef point_along(const Point& from, double step, ConstVector direction);
  // The derivative by the step at such a point, once it has its gradient.
  double slope_at(const Point& to, const Point& from, double step, ConstVector direction) const;

  // Each is false outside the domain, where the value becomes infinite.
  bool evaluate(const PointRef& point);
  bool evaluate_value(const PointRef& point);
  // For a point that has its value.
  bool add_gradient(const PointRef& point);

  // A value for a difference quotient or a diagnosis; never an iterate.
  double probe(ConstVector x);
  // The same with the gradient at point.x. False outside the domain.
  bool probe_gradient(Point& point);
  // Writes the residuals of a sum of squares at x in the same way. Returns false outside the domain.
  bool probe_residuals(ConstVector x, Vector residuals);
  // For a function without a gradient: takes a method's own estimate from point->gradient, and verifies a small one.
  bool adopt_gradient(const PointRef& point);

  // Recomputes the iterate's gradient by more accurate differences, which then stay in use. False if there are none.
  bool sharpen();

  void relax_products(double share) { evaluator_->relax_products(share); }
  // Evaluates a point again unless the evaluator still holds its residuals and Jacobian.
  void linearize_at(const Point& point);
  Linearization linearization() const { return evaluator_->linearization(); }

  // Evaluates the start; the oracle has failed if that is outside the domain.
  void begin(bool with_gradient = true);
  const PointRef& iterate() const { return iterate_; }
  void accept(PointRef point) { iterate_ = std::move(point); }
  // The lowest value so far; among values equal up to rounding, the smallest measure. Only points
  // that satisfy the equalities compete. Null before any.
  const PointRef& best() const { return best_; }
  // A probe that is lower still, or null.
  PointRef best_probe() const { return best_probe_ && best_probe_->value < best_->value ? best_probe_ : PointRef(); }

  // A point that a certifier has found to be lower than the iterate, and from which a method that is stuck may go on.
  void suggest(PointRef point) { suggestion_ = std::move(point); }
  // Makes that point the iterate. False if there is none.
  bool follow_suggestion();

  // The largest entry of the projected gradient, or of the equalities' residual; NaN if the gradient is not finite.
  double measure(const Point& point) const;
  // The same, at its worst within the error of a gradient by differences.
  double certain_measure(const Point& point) const;

 private:
  double call(ConstVector x, Vector gradient);
  double assess(Point& point);
  bool evaluate_with_gradient(const PointRef& point);
  bool differentiate(Point& point, Accuracy accuracy);
  bool settle(const PointRef& point);
  void note_probe(ConstVector x, double value);
  bool verify_if_small(Point& point);

  std::unique_ptr<EqualityMeasure> equalities_;
  std::unique_ptr<Geometry> geometry_;
  PointPool pool_;
  PointRef iterate_;
  PointRef best_;
  PointRef best_probe_;
  PointRef suggestion_;
  std::optional<DifferenceGradient> differences_;
  Accuracy accuracy_ = Accuracy::kForward;
  double lowest_ = kInfinity;
  // The point of the last call, if that was one with a gradient.
  const double* linearized_ = nullptr;
};

}  // namespace thw
