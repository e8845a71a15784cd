// These routines check certificates of infeasibility (Farkas rays) and of unboundedness (unbounded rays) on the
// program's own data, in compensated arithmetic.
//
// A ray with a residual shows only that no solution lies within some radius. A ray is accepted here only if its
// residuals are at the level of rounding, so that it is exact for coefficients that differ in their last few bits.
#pragma once

#include "engine/linear/violation.hpp"

namespace thw {

// A relative margin above this is enough by itself.
inline constexpr double kClearMargin = 1e-11;
// A feasible point may violate a constraint by this much of its unit.
inline constexpr double kAllowedViolation = 1e-8;

enum class RayKind { kFarkas, kRay };

// This is the outcome of checking a ray. The gain of a Farkas ray is the size of its contradiction, and that of an
// unbounded ray is the rate at which the objective improves.
struct RayCheck {
  // This is the largest residual that counts as rounding error, relative to its own terms.
  static constexpr double kResidual = 256 * kEpsilon;

  bool holds() const { return is_exact() && has_margin(); }
  // The second bound keeps a long vector that gains nothing from hiding the residuals of a short one that proves
  // nothing.
  bool is_exact() const { return residual.size <= std::min(kResidual, 10 * normalized_gain); }
  // A contradiction must be larger than the rounding of the data. One that is small relative to its terms, as it is
  // between timestamps, must also exceed the violation that a feasible point is allowed.
  bool has_margin() const {
    return margin > kClearMargin || (margin > 64 * kEpsilon && min_violation > kAllowedViolation);
  }

  Violation residual;
  // `margin` is the gain divided by the sum of the magnitudes of its terms. `normalized_gain` is the gain divided by
  // the largest entry of the ray and by the mean size of the data.
  double margin = 0;
  double normalized_gain = 0;
  // Every point violates some constraint by this much, in the unit of that constraint. It is 0 for an unbounded ray.
  double min_violation = 0;
  // With the residuals as they are, a Farkas ray rules out every x whose entries are all below this size, and an
  // unbounded ray rules out all multipliers below it. It is infinite if there is no residual.
  double radius = 0;
};

// y proves infeasibility if the least value of y'r over the row bounds exceeds the greatest of y'Ax over the
// variables'. A cone counts as rows with the lower bound -h. There are Program::multiplier_count() entries.
RayCheck check_farkas(const Program& program, ConstVector y);

// An unbounded ray is a direction that no bound stops, and along which the objective improves without end.
RayCheck check_ray(const Program& program, ConstVector ray);

inline RayCheck check_ray(const Program& program, RayKind kind, ConstVector ray) {
  return kind == RayKind::kFarkas ? check_farkas(program, ray) : check_ray(program, ray);
}

// Returns whether this entry of a Farkas ray needs a row bound that is infinite, or this entry of an unbounded ray runs
// into a finite bound of its variable.
bool has_wrong_sign(const Program& program, bool farkas, size_t index, double entry);

// Returns the variable or row whose lower bound exceeds its upper bound by the largest relative amount. The size is 0
// if there is none.
Violation crossed_bounds(const Program& program);

struct RefinedRay {
  std::vector<double> entries;
  RayCheck check;
};

// Turns an approximate Farkas ray or unbounded ray into one whose residuals are at the level of rounding, where
// small changes can do that. The result is checked like any other ray, so nothing here needs to be trusted.
//
// A ray that passes its check is returned as it is. If refinement fails, the given ray is returned too, with the check
// that it fails.
RefinedRay refine_ray(const Program& program, RayKind kind, ConstVector approximate);

}  // namespace thw
