// The sets share these helpers.
#pragma once

#include <algorithm>

#include "model/sets/set.hpp"

namespace thw {

// A point this near to a set, relative to its size, counts as inside where the alternative is an infinite value. The
// slack allows for the rounding of a long sum or a factorization.
inline constexpr double kMembershipSlack = 1e-10;

size_t checked_set_dimension(size_t dimension);
// Refuses a number that is negative or not finite. `role` reads like "the radius".
double checked_nonnegative(double value, std::string_view role);

// Stores the nonzeros among entry(0) to entry(n - 1), without a branch on their values. The entries may be those of
// `out`.
template <class Entry>
void gather_nonzeros(size_t n, const Entry& entry, Vertex& out) {
  out.indices.resize(n);
  out.values.resize(n);
  size_t count = 0;
  for (size_t i = 0; i < n; ++i) {
    const double value = entry(i);
    out.indices[count] = static_cast<int32_t>(i);
    out.values[count] = value;
    count += value != 0 ? 1 : 0;
  }
  out.indices.resize(count);
  out.values.resize(count);
}

inline void gather_vertex(ConstVector point, Vertex& out) {
  gather_nonzeros(
      point.size(), [&](size_t i) { return point[i]; }, out);
}
void scatter_vertex(const Vertex& vertex, Vector out);

// Returns the violation of x, and refuses a set that has no membership test.
double known_violation(const Set& set, ConstVector x);

// Returns the max-norm of x minus its projection.
double projection_distance(const Set& set, ConstVector x);

// `out` may be `from`.
inline void copy_entries(ConstVector from, Vector out) {
  if (from.data() != out.data()) std::copy(from.begin(), from.end(), out.begin());
}

}  // namespace thw
