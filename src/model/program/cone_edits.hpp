// These functions add cones to a Program. Each takes amortized time in the size of its own data, and changes nothing if
// it fails.
#pragma once

#include "model/program/edits.hpp"

namespace thw {

// A matrix whose column k belongs to variables[k], or to variable k if that list is empty.
struct Columns {
  MatrixPtr matrix;
  Indices variables;
};

// Adds the constraint that Gx + offset lies in the cone. An offset is finite and has an entry for each row, or is empty
// for 0.
void add_cone(Program& program, ConeKind kind, double exponent, const Columns& g, ConstVector offset);

// Adds |Mx + offset| <= bound, where the norm is 1, 2 or infinity.
void add_norm_bound(Program& program, double norm, const Columns& m, ConstVector offset, const Affine& bound);

// Adds x'Qx / 2 + a'x <= b, with a and b taken from `linear`.
void add_quadratic_constraint(Program& program, const Columns& q, const Affine& linear);

}  // namespace thw
