// This measure is the Frank-Wolfe gap g'(x - s), where the vertex s minimizes g's. It bounds f(x) - f* if f is convex,
// and for any f it is 0 exactly at the stationary points.
#pragma once

#include "engine/composite/measure.hpp"

namespace thw::composite {

class VertexMeasure final : public Measure {
 public:
  explicit VertexMeasure(CompositeOracle& oracle) : Measure(oracle), scratch_(oracle.dimension()) {}

  bool place_start(Vector x, bool given) override;
  Examination examine(const Iterate& at) override;
  Examination recall(const Iterate& at) const override;
  bool find_descent(const Iterate& at, double reach, Vector out) override;

  // Returns the s of the last examination, so that the method need not compute it again.
  const Vertex& vertex() const { return vertex_; }

 private:
  double doubt(const Point& point);

  Buffer scratch_;
  Vertex vertex_;
  PointRef examined_;
  double gap_ = kNaN;
  std::optional<Bounds> enclosure_;
};

}  // namespace thw::composite
