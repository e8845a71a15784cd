#include "engine/composite/vertex_measure.hpp"

#include "kernels/vector.hpp"

namespace thw::composite {

bool VertexMeasure::place_start(Vector x, bool given) {
  const Region& region = oracle_.region();
  if (region.box() != nullptr) return region.project(x);
  if (region.contains(x)) return true;
  if (given && region.can_project()) return region.project(x);
  // Otherwise the start is the vertex that reaches farthest toward x.
  given ? kernels::scale(-1, x, scratch_) : scratch_.fill(1);
  region.minimize_linear(scratch_, vertex_);
  kernels::fill(0, x);
  add_vertex(1, vertex_, x);
  return true;
}

// Bounds what the error of a finite-difference gradient can add to g'(x - s), for any s of the region.
double VertexMeasure::doubt(const Point& point) {
  const ConstVector error = oracle_.gradient_error(point);
  if (error.empty()) return 0;
  if (!enclosure_) enclosure_ = oracle_.region().enclosure({});
  const kernels::BoxView box = enclosure_->view();
  double sum = 0;
  for (size_t i = 0; i < error.size(); ++i)
    sum += error[i] * std::max(point.x[i] - box.lower[i], box.upper[i] - point.x[i]);
  const Set* set = oracle_.region().set();
  return set != nullptr ? std::min(sum, kernels::norm(error) * set->traits().diameter) : sum;
}

Examination VertexMeasure::examine(const Iterate& at) {
  if (at.point != examined_) {
    const Point& point = *at.point;
    examined_ = {};
    oracle_.region().minimize_linear(point.gradient, vertex_);
    scratch_.assign(point.x);
    add_vertex(-1, vertex_, scratch_);
    gap_ = std::max(kernels::dot(point.gradient, scratch_), 0.0) + doubt(point);
    examined_ = at.point;
  }
  return recall(at);
}

Examination VertexMeasure::recall(const Iterate& at) const {
  const double gap = at.point == examined_ ? gap_ : kNaN;
  return {.kind = "frank_wolfe_gap",
          .name = "relative Frank-Wolfe gap",
          .measure = relative_gap(gap, at.objective()),
          .gap = gap};
}

bool VertexMeasure::find_descent(const Iterate& at, double /*reach*/, Vector out) {
  examine(at);
  kernels::fill(0, out);
  add_vertex(1, vertex_, out);
  return true;
}

}  // namespace thw::composite
