// SVRG across processes. The snapshot's gradient is that of the whole sum, each process makes a pass over its own
// terms, and the ends are averaged by weight. At the minimizer no process moves, so it is a fixed point for any parts.
#pragma once

#include "methods/stochastic/pass.hpp"

namespace thw::stochastic {

// Whether the objective is a distributed sum whose parts are finite sums.
bool has_distributed_terms(const View& problem);

// Its run() takes the draws of all processes together, and 0 for as many as there are terms.
std::unique_ptr<Pass> make_distributed_pass(Context& context, composite::CompositeOracle& oracle);

}  // namespace thw::stochastic
