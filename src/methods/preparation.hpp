// This derives the view of a problem for one method, including the parts of it that take a solver to derive.
#pragma once

#include "engine/run.hpp"

namespace thw {

// Linear rows become a polyhedron for the methods that work over a domain. Linear constraints that a method cannot
// start from, since no point meets them, end the solve as infeasible. The work counts against the limits in `options`.
PreparedView prepare_view(const MethodInfo& method, const Problem& problem, const Options& options, const Hooks& hooks);

}  // namespace thw
