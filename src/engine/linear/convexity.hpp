// These routines decide whether a stationary point of a quadratic program is its global optimum.
#pragma once

#include "model/program/program.hpp"

namespace thw {

// kNearly means that Q is semidefinite only if its entries may be wrong in their sixth digit, or by rounding errors of
// the size of its largest entry. That happens to a singular Q that was read from a file or computed.
enum class Convexity { kConvex, kNearly, kNot };

// For a maximization this tests concavity.
Convexity convexity_of(const Program& program);

// Returns whether no feasible point is better than the stationary point x by more than `allowance`, although Q may be
// indefinite.
//
// A move t from x gains at most -(r't + t'Qt / 2) for the reduced costs r. A variable on a bound, with a range w, has
// r t >= |r| t^2 / w. So it is enough that Q + diag(2 |r| / w) is semidefinite (Beck and Teboulle, 2000), and the
// allowance adds to that diagonal.
bool is_globally_optimal(const Program& program, ConstVector x, ConstVector reduced_costs, double allowance);

}  // namespace thw
