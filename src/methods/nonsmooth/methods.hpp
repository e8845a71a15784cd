// The registry entries of this family's methods share what is declared here.
#pragma once

#include "engine/common_options.hpp"
#include "methods/factories.hpp"

namespace thw {

inline constexpr Features kConvexParts = kRegion | kRegularizer | kNonsmoothObjective;
// A method needs these features in order to cut the objective, the regularizer and the domain by planes.
inline constexpr Features kCuts =
    kUsableRegion | kSubgradients | kPossiblyConvex | kRegularizerSubgradients | kSeparation;
inline constexpr CommonDefaults kBoundDefaults{
    .tolerance_description =
        "Converged when the objective is within this times max(1, |objective|) of a proven lower bound."};

}  // namespace thw
