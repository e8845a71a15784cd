// The separators, which find cuts for an optimal relaxation and add them to the pool.
#pragma once

#include "methods/integer/cuts/aggregated_row.hpp"

namespace thw::integer {

// Separates Gomory mixed-integer cuts from the tableau rows of the fractional variables.
void separate_gomory_cuts(Subproblem& problem, AggregatedRow& cuts);

// Separates MIR, cover and flow cover cuts from single rows, and from paths of rows along which continuous variables
// cancel.
void separate_path_cuts(Subproblem& problem, AggregatedRow& cuts);

// Separates clique cuts: at most one literal holds in a set of pairwise conflicting ones. The fractional variables must
// have been probed. Returns false if further probing proves infeasibility.
bool separate_cliques(Subproblem& problem, Probing& probing, CutPool& pool);

}  // namespace thw::integer
