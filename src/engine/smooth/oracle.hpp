// The smooth methods reach the objective only through this oracle. It supplies a missing gradient by finite
// differences, and keeps the iterate and the best point.
//
// Differences start as forward ones, and only ever become more accurate. A gradient by differences that meets the
// tolerance is verified before it counts. A probe is an evaluation that serves a difference or a diagnosis; it never
// becomes the iterate.
#pragma once

#include <optional>

#include "engine/counting_oracle.hpp"
#include "engine/smooth/column_groups.hpp"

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
  // This is null without equalities.
  EqualityMeasure* equalities() const { return equalities_.get(); }
  // This is null without a manifold.
  Geometry* geometry() const { return geometry_.get(); }

  PointRef new_point() { return pool_.acquire(); }
  PointRef new_point(ConstVector x) { return pool_.acquire(x); }
  // Returns the point from + step * direction, clipped to the bounds or retracted, and not yet evaluated.
  PointRef point_along(const Point& from, double step, ConstVector direction);
  // Returns the derivative with respect to the step at such a point, which must have its gradient.
  double slope_at(const Point& to, const Point& from, double step, ConstVector direction) const;

  // Each of these returns false outside the domain, where the point's value becomes infinite.
  bool evaluate(const PointRef& point);
  bool evaluate_value(const PointRef& point);
  // The point must have its value already.
  bool add_gradient(const PointRef& point);

  // Returns f(x) as a probe.
  double probe(ConstVector x);
  // Probes the value and the gradient at point.x. Returns false outside the domain.
  bool probe_gradient(Point& point);
  // Writes the residuals of a sum of squares at x in the same way. Returns false outside the domain.
  bool probe_residuals(ConstVector x, Vector residuals);
  // For residuals that have a pattern and no Jacobian, this writes the Jacobian by differences in the order of that
  // pattern, and the point's gradient with its error. It returns false if some variable has no neighbour inside the
  // domain.
  bool difference_sparse_residuals(Point& point, ConstVector residuals, Accuracy accuracy, Vector jacobian);
  // For a function without a gradient, this takes a method's own estimate from point->gradient, and verifies it if it
  // is small.
  bool adopt_gradient(const PointRef& point);

  // Recomputes the iterate's gradient by more accurate differences, which then stay in use. Returns false if there are
  // none.
  bool refine_differences();

  void relax_products(double share) { evaluator_->relax_products(share); }
  // Evaluates a point again unless the evaluator still holds its residuals and Jacobian.
  void linearize_at(const Point& point);
  Linearization linearization() const { return evaluator_->linearization(); }

  // Evaluates the start, and ends the solve as a failure of the oracle if that is outside the domain.
  void begin(bool with_gradient = true);
  const PointRef& iterate() const { return iterate_; }
  void accept(PointRef point) { iterate_ = std::move(point); }
  // Returns the point with the lowest value so far, or null if there is none yet. Among values that are equal up to
  // rounding, the smallest measure wins. Only points that satisfy the equalities are considered.
  const PointRef& best() const { return best_; }
  // Returns a probe that is lower than the best point, or null.
  PointRef best_probe() const { return best_probe_ && best_probe_->value < best_->value ? best_probe_ : PointRef(); }

  // Keeps a point that a certifier has found to be lower than the iterate, from which a stalled method may go on.
  void suggest(PointRef point) { suggestion_ = std::move(point); }
  // Makes that point the iterate. Returns false if there is none.
  bool follow_suggestion();

  // Returns the largest entry of the projected gradient or of the equalities' residual, or NaN if the gradient is not
  // finite.
  double measure(const Point& point) const;
  // Returns the largest measure that the error bounds of a gradient by differences allow.
  double worst_case_measure(const Point& point) const;

 private:
  double call(ConstVector x, Vector gradient);
  double compute_measure(Point& point);
  bool evaluate_with_gradient(const PointRef& point);
  bool differentiate(Point& point, Accuracy accuracy);
  bool update_best(const PointRef& point);
  void update_best_probe(ConstVector x, double value);
  bool verify_if_small(Point& point);

  std::unique_ptr<EqualityMeasure> equalities_;
  std::unique_ptr<Geometry> geometry_;
  PointPool pool_;
  PointRef iterate_;
  PointRef best_;
  PointRef best_probe_;
  PointRef suggestion_;
  std::optional<DifferenceGradient> differences_;
  std::optional<ColumnGroups> groups_;
  Accuracy accuracy_ = Accuracy::kForward;
  double lowest_ = kInfinity;
  // This identifies the point of the last call, if that call included the gradient.
  const double* linearized_ = nullptr;
};

}  // namespace thw
