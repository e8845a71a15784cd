// The proofs that a program is infeasible or unbounded, checked on its own data in compensated arithmetic.
//
// A proof with a residual shows only that no solution lies within some radius. One is accepted here only if its
// residuals are at the level of rounding: it is then exact for coefficients that differ in their last few bits.
#pragma once

#include "engine/linear/violation.hpp"

namespace thw {

// What the check of a ray or a Farkas vector found.
struct Disproof {
  // The largest residual that counts as rounding, as a share of its own terms.
  static constexpr double kResidual = 256 * kEpsilon;

  bool holds() const { return is_exact() && has_margin(); }
  // The second bound keeps a long vector that gains nothing from carrying a short one that proves nothing.
  bool is_exact() const { return residual.size <= std::min(kResidual, 10 * strength); }
  // A contradiction must be more than the rounding of the data. One that is small beside its terms, as it is between
  // timestamps, must also be more than a feasible point would be allowed.
  bool has_margin() const { return margin > 1e-11 || (margin > 64 * kEpsilon && shortfall > 1e-8); }

  Violation residual;
  // The gain, over the sum of its terms' sizes, and over the largest entry of the proof times the data's mean size.
  double margin = 0;
  double strength = 0;
  // Every point misses some constraint by this much, in that constraint's unit. It is 0 for a ray.
  double shortfall = 0;
  // With the residuals as they are, a Farkas vector rules out every x whose entries are all below this size, and a ray
  // rules out all multipliers below it. It is infinite if there is no residual.
  double radius = 0;
};

// y proves infeasibility if the least value of y'r over the row bounds exceeds the greatest of y'Ax over the
// variables'. A cone counts as rows with the lower bound -h. There are Program::multiplier_count() entries.
Disproof check_farkas(const Program& program, ConstVector y);

// A direction that no bound stops, and along which the objective improves without end.
Disproof check_ray(const Program& program, ConstVector ray);

// Whether this entry of a Farkas vector points at an infinite bound of its row, or that of a ray at a finite one.
bool is_barred(const Program& program, bool farkas, size_t index, double entry);

// The variable or row whose lower bound exceeds its upper by most, relatively; size 0 if there is none.
Violation crossed_bounds(const Program& program);

}  // namespace thw
