// Turns an approximate Farkas vector or ray into one whose residuals are at the level of rounding, where that can be
// done by small changes. The result is checked like any other proof, so nothing here needs to be trusted.
#pragma once

#include "engine/linear/disproofs.hpp"

namespace thw {

enum class DisproofKind { kFarkas, kRay };

struct RefinedDisproof {
  std::vector<double> entries;
  Disproof check;
};

// A proof that holds is returned as it is. If no proof is found, so is the given one, with the check that it fails.
RefinedDisproof refine_disproof(const Program& program, DisproofKind kind, ConstVector approximate);

}  // namespace thw
