// The methods without derivatives prove that a minimum lies within the tolerance of x. That says little of a variable
// whose whole range is shorter, and then the neighbours at that distance are far higher than x.
#pragma once

#include <cmath>

#include "engine/budget.hpp"
#include "engine/objective_scale.hpp"

namespace thw {

// Tightens the default tolerance, and returns true, if a neighbour lies above `value` by more than a small fraction of
// the objective's scale. The first fraction is larger because values rise linearly beside a kink.
inline bool refine_tolerance_for_rise(Budget& budget, double rise, double first_value, double value) {
  constexpr double kFirstShare = 1e-4;
  constexpr double kLaterShare = 1e-7;
  constexpr double kFinest = 1e-15;
  const double share = budget.tolerance() / budget.stated_tolerance();
  if (!budget.has_default_tolerance() || share < kFinest) return false;
  const double scale = objective_scale(first_value, value);
  const double allowed = (share == 1 ? kFirstShare : kLaterShare) * scale;
  if (!(rise > allowed)) return false;
  budget.shrink_default_tolerance(share * std::clamp(std::sqrt(kLaterShare * scale / rise) / 3, 1e-4, 0.1));
  return true;
}

}  // namespace thw
