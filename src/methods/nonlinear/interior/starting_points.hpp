// These functions make the primal-dual points at which a phase of the interior-point method begins.
#pragma once

#include "methods/nonlinear/interior/barrier_iteration.hpp"

namespace thw::nonlinear_interior {

// A start is moved inside its bounds by this share; see pushed_inside().
inline constexpr double kColdPush = 1e-2;
// An estimate of a multiplier beyond this comes from nearly dependent rows or a tiny gap, and would mislead the steps.
inline constexpr double kLargestEstimate = 1e3;

// Moves x inside its bounds by this share, or by as much of it as the domain allows.
NlpIteratePtr move_inside(ConstrainedOracle& oracle, const NlpIteratePtr& at, double share);

// The multipliers of the bounds are 1, and those of the rows are least-squares estimates.
PrimalDual cold_start(const Tools& tools, const BarrierProblem& problem, NlpIteratePtr at);

// This keeps x and the multipliers, which are in the user's units, as far as that leaves no product below mu.
PrimalDual warm_start(const Tools& tools, const BarrierProblem& problem, const NlpIteratePtr& at,
                      ConstVector multipliers, double mu);

// These two go from a point of the regular problem to one of its elastic form, and back.
PrimalDual elastic_start(const BarrierProblem& elastic, const PrimalDual& from, double mu);
PrimalDual regular_part(const BarrierProblem& regular, const PrimalDual& from);

}  // namespace thw::nonlinear_interior
