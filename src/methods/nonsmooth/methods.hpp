// These functions return the registry entries of the methods for convex objectives that are known by their
// subgradients.
#pragma once

#include "engine/common_options.hpp"
#include "engine/method.hpp"

namespace thw {

MethodInfo subgradient_method();
MethodInfo ellipsoid_method();
MethodInfo cutting_plane_method();

inline constexpr Features kConvexParts = kRegion | kRegularizer | kNonsmoothObjective;
// A method needs these features in order to cut the objective, the regularizer and the domain by planes.
inline constexpr Features kCuts =
    kUsableRegion | kSubgradients | kPossiblyConvex | kRegularizerSubgradients | kSeparation;
inline constexpr CommonDefaults kBoundDefaults{
    .tolerance_description =
        "Converged when the objective is within this times max(1, |objective|) of a proven lower bound."};

}  // namespace thw
