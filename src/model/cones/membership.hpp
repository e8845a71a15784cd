// These functions measure how far a point is from a cone, with each coordinate in its own unit.
#pragma once

#include "linalg/triangular.hpp"
#include "model/program/cones.hpp"

namespace thw {

ConeKind dual_of(ConeKind kind);

// Returns a number e, within a few percent of the smallest, such that moving each u_i by at most e * sizes_i reaches
// the cone. It is infinite if no e up to 1 suffices, or if u is not finite.
double relative_cone_distance(ConeKind kind, double exponent, ConstVector u, ConstVector sizes);

// Returns the same, within a factor of two, for A + e diag(sizes) to be positive semidefinite. A row whose size is 0
// must be zero. The strict lower triangle of the array is used as work space, and A is destroyed.
double relative_semidefinite_distance(UpperTriangle a, ConstVector sizes);

}  // namespace thw
