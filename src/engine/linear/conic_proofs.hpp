// The part that cones and matrix inequalities have in the proofs. Multipliers are those of the whole program.
//
// The violation of a cone is the least multiple of its rows' sizes by which the rows must move to reach it. That of a
// matrix inequality is the least multiple of its diagonal's sizes by which the diagonal must grow. Both are rounded up.
#pragma once

#include "base/function_ref.hpp"
#include "engine/linear/products.hpp"
#include "engine/linear/violation.hpp"
#include "model/program/natural_units.hpp"

namespace thw {

// Calls visit(index of a multiplier, variable or MatrixEntry::kConstant, coefficient) for every datum of the cones and
// matrix inequalities. An entry off the diagonal of a matrix is visited once for each triangle.
void for_each_conic_datum(const Program& program, FunctionRef<void(size_t, int32_t, double)> visit);

// A'y + G'z + <F_j, Z>
Products weighted_columns(const Program& program, ConstVector multipliers);

// Whether the multipliers lie in the dual cones. In each cone they are measured beside their largest, plus the size at
// which one would rival the terms of a column. Returns how far they must move, for each cone and then each matrix.
std::vector<double> examine_dual_cones(const Program& program, ConstVector multipliers, ConstVector column_terms,
                                       Violation& dual);

// The same for a Farkas vector, each of whose entries is measured beside itself.
void examine_conic_farkas(const Program& program, ConstVector farkas, Violation& residual);

// Both are empty where only feasibility is asked.
struct ConicMultipliers {
  ConstVector values;
  ConstVector moves;
};

// A row's size is its unit plus the rounding error of its terms over the tolerance, so that a violation within the
// tolerance is one that the two together explain. Returns the complementarity, with the most that the violations on
// either side could hide of it.
double examine_cones(const Program& program, ConstVector x, const NaturalUnits& units, double tolerance,
                     ConicMultipliers multipliers, Violation& primal);

// A row's size is that of its terms.
void examine_conic_ray(const Program& program, ConstVector ray, Violation& residual);

// The largest value of a cone's row or of a matrix's diagonal, in natural units.
double conic_extent(const Program& program, ConstVector x, const NaturalUnits& units);

}  // namespace thw
