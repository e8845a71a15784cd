// These sets need a solver for their operations. thalweg/set.h defines each of them. An empty set is refused.
#pragma once

#include "model/program/program.hpp"
#include "model/sets/set.hpp"

namespace thw::sets {

SetPtr polyhedron(const Program& program);

// Empty capacities are infinite.
SetPtr flow_polytope(ConstVector supplies, std::span<const int64_t> tails, std::span<const int64_t> heads,
                     ConstVector capacities);

}  // namespace thw::sets
