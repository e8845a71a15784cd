// These routines check the cones and matrix inequalities for the certificates of a program. Multipliers are indexed as
// for the whole program.
//
// The violation of a cone is the least multiple of the sizes of its rows by which the rows must move to reach it. That
// of a matrix inequality is the least multiple of the sizes of its diagonal by which the diagonal must grow. Both are
// rounded up.
#pragma once

#include "base/function_ref.hpp"
#include "engine/linear/products.hpp"
#include "engine/linear/violation.hpp"
#include "model/program/natural_units.hpp"

namespace thw {

// Calls visit(index of a multiplier, variable or MatrixEntry::kConstant, coefficient) for every datum of the cones and
// matrix inequalities. An entry off the diagonal of a matrix is visited once for each triangle.
void for_each_conic_datum(const Program& program, FunctionRef<void(size_t, int32_t, double)> visit);

// Returns A'y + G'z + <F_j, Z>.
Products weighted_columns(const Program& program, ConstVector multipliers);

// Checks whether the multipliers lie in the dual cones. Within a cone they are measured relative to the largest of
// them, plus the size at which one would be as large as the terms of a column. Returns how far they must move, for each
// cone and then for each matrix.
std::vector<double> examine_dual_cones(const Program& program, ConstVector multipliers, ConstVector column_terms,
                                       Violation& dual);

// This is the same check for a Farkas ray, each of whose entries is measured relative to itself.
void examine_conic_farkas(const Program& program, ConstVector farkas, Violation& residual);

// Both members are empty if only feasibility is checked. `distances` is what examine_dual_cones() returned.
struct ConicMultipliers {
  ConstVector values;
  ConstVector distances;
};

// Checks that x satisfies the cones. The size of a row is its unit plus the rounding error of its terms divided by the
// tolerance, so a violation within the tolerance is one that the two together explain. Returns the complementarity,
// plus the most of it that the primal and dual violations could hide.
double examine_cones(const Program& program, ConstVector x, const NaturalUnits& units, double tolerance,
                     ConicMultipliers multipliers, Violation& primal);

// Checks that an unbounded ray stays in the cones. The size of a row is that of its terms.
void examine_conic_ray(const Program& program, ConstVector ray, Violation& residual);

// Returns the largest value of a row of a cone or of the diagonal of a matrix, in natural units.
double conic_extent(const Program& program, ConstVector x, const NaturalUnits& units);

}  // namespace thw
