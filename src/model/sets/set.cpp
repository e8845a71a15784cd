#include "model/sets/set.hpp"

#include "kernels/vector.hpp"
#include "model/sets/parts.hpp"

namespace thw {

Set::Set(size_t dimension, SetTraits traits) : dimension_(checked_set_dimension(dimension)), traits_(traits) {}

void Set::project(ConstVector /*y*/, Vector /*out*/) const {
  fail(ErrorCode::kUnsupported, "this {} has no projection", traits_.name);
}

void Set::minimize_linear(ConstVector /*cost*/, Vertex& /*out*/) const {
  fail(ErrorCode::kUnsupported, "this {} has no linear minimization{}", traits_.name,
       traits_.bounded ? "" : ", since it is not known to be bounded");
}

double Set::separate(ConstVector x, Vector normal) const {
  project(x, normal);
  kernels::add_scaled(x, -1, normal, normal);
  const double depth = kernels::dot(normal, normal);
  return depth > 0 ? depth : -1;
}

// A set known only by its projection tries a step down the cost, and the opposite step, since the projection may turn
// either of them into a descent along the boundary.
void Set::minimize_linear_near(ConstVector cost, ConstVector x, ConstVector lengths, Vector out) const {
  std::vector<double> other(x.size());
  if (traits_.linear_minimization) {
    kernels::scale(-1, cost, other);
    support(other, out);
    return;
  }
  for (size_t j = 0; j < x.size(); ++j) {
    const double step = cost[j] == 0 ? 0 : std::copysign(lengths[j], cost[j]);
    out[j] = x[j] - step;
    other[j] = x[j] + step;
  }
  project(out, out);
  project(other, other);
  if (kernels::dot(cost, other) < kernels::dot(cost, out)) std::ranges::copy(other, out.begin());
}

double Set::support(ConstVector y, Vector point) const {
  std::vector<double> cost(y.size());
  kernels::scale(-1, y, cost);
  Vertex vertex;
  minimize_linear(cost, vertex);
  double value = 0;
  for (size_t k = 0; k < vertex.indices.size(); ++k)
    value += y[static_cast<size_t>(vertex.indices[k])] * vertex.values[k];
  if (!point.empty()) scatter_vertex(vertex, point);
  return value;
}

}  // namespace thw
