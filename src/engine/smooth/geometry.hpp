// When the problem has a manifold, the oracle places, moves and measures its points through this class.
#pragma once

#include "engine/smooth/point.hpp"

namespace thw {

class Geometry {
 public:
  explicit Geometry(const Manifold& manifold) : manifold_(manifold), work_(manifold.dimension()) {}

  const Manifold& manifold() const { return manifold_; }

  // Projects the start on the manifold, or refuses it. An empty one is drawn at random.
  void begin(ConstVector start, std::uint64_t seed, Point& point);
  // Gives a point on the manifold its tangent space.
  bool attach_tangent_space(Point& point);
  // If the retraction fails, `to` is marked so that is_failed_retraction() is true of it.
  void retract(const Point& from, double step, ConstVector direction, Point& to);
  static bool is_failed_retraction(ConstVector x);

  // Computes the Riemannian gradient, and returns its largest entry in tangent or in ambient coordinates, or NaN.
  double compute_measure(Point& point);
  // Returns the derivative with respect to the step at a point that retract() gave, and stores the velocity there.
  static double slope_at(const Point& to, const Point& from, double step, ConstVector direction);

  // Says why a small gradient proves nothing at this point. The text is empty if there is no such reason.
  std::string explain_invalid(const Point& point, double violation) const;

 private:
  Tangent& tangent_of(Point& point) const;

  const Manifold& manifold_;
  Buffer work_;
};

}  // namespace thw
