#include "model/sets/parts.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "linalg/matrix.hpp"

namespace thw {

size_t checked_set_dimension(size_t dimension) {
  require(dimension >= 1 && dimension <= kLargestDimension, "a set needs 1 to {} variables, not {}", kLargestDimension,
          dimension);
  return dimension;
}

double checked_nonnegative(double value, std::string_view role) {
  require(value >= 0 && value < kInfinity, "{} must be finite and not negative, not {}", role, value);
  return value;
}

void scatter_vertex(const Vertex& vertex, Vector out) {
  kernels::fill(0, out);
  for (size_t k = 0; k < vertex.indices.size(); ++k) out[static_cast<size_t>(vertex.indices[k])] = vertex.values[k];
}

double known_violation(const Set& set, ConstVector x) {
  const double violation = set.violation(x);
  if (std::isnan(violation)) {
    fail(ErrorCode::kUnsupported, "this {} cannot tell its members: that takes a violation, projection or separation",
         set.traits().name);
  }
  return violation;
}

double projection_distance(const Set& set, ConstVector x) {
  Buffer nearest(x.size());
  set.project(x, nearest);
  kernels::add_scaled(x, -1, nearest, nearest);
  return kernels::max_norm(nearest);
}

}  // namespace thw
