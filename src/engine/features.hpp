// Features are bits that say what a problem consists of and what can be computed on it. They alone decide whether a
// method fits: it must take every part that the problem has, and find every capability that it needs.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "model/problem.hpp"

namespace thw {

using Features = std::uint64_t;

// These bits are the parts of a problem.
inline constexpr Features kBounds = 1ULL << 0;
inline constexpr Features kEqualityRows = 1ULL << 1;
inline constexpr Features kInequalityRows = 1ULL << 2;
inline constexpr Features kCones = 1ULL << 3;
inline constexpr Features kIntegers = 1ULL << 4;
inline constexpr Features kNonlinearConstraints = 1ULL << 5;
inline constexpr Features kNonlinearEqualities = 1ULL << 6;
inline constexpr Features kDomain = 1ULL << 7;
inline constexpr Features kRegularizer = 1ULL << 8;
inline constexpr Features kManifold = 1ULL << 9;
inline constexpr Features kMoves = 1ULL << 10;
inline constexpr Features kLinearSystem = 1ULL << 11;
// The objective is linear unless it has one of the next two bits: Q with entries, or a function known by its oracles.
inline constexpr Features kQuadraticObjective = 1ULL << 12;
inline constexpr Features kOracleObjective = 1ULL << 13;
inline constexpr Features kNonsmoothObjective = 1ULL << 14;
inline constexpr Features kSampledObjective = 1ULL << 15;
inline constexpr Features kNoVariables = 1ULL << 16;
// These pairs of parts have no meaning together, and no method takes them.
inline constexpr Features kMovesInBounds = 1ULL << 17;
inline constexpr Features kMaximizedRegularizer = 1ULL << 18;
inline constexpr Features kAlteredSpecialObjective = 1ULL << 19;

inline constexpr Features kRows = kEqualityRows | kInequalityRows;
// These are all the parts that a Program can hold.
inline constexpr Features kProgramParts = kBounds | kRows | kCones | kIntegers | kQuadraticObjective | kNoVariables;
// The methods over a convex region take these parts as that region. Rows become a polyhedron.
inline constexpr Features kRegion = kBounds | kRows | kDomain;

// These bits are capabilities. One that concerns the region or the regularizer also holds where there is none.
inline constexpr Features kOneVariable = 1ULL << 32;
inline constexpr Features kOnManifold = 1ULL << 33;
inline constexpr Features kResiduals = 1ULL << 34;
inline constexpr Features kConstantHessian = 1ULL << 35;
inline constexpr Features kTermsInOneProcess = 1ULL << 36;
inline constexpr Features kFiniteSum = 1ULL << 37;
inline constexpr Features kSeparableFit = 1ULL << 38;
inline constexpr Features kFeatureEntries = 1ULL << 39;
inline constexpr Features kOverlappingBoxes = 1ULL << 40;
inline constexpr Features kSubgradients = 1ULL << 41;
inline constexpr Features kPossiblyConvex = 1ULL << 42;
inline constexpr Features kSingleSet = 1ULL << 43;
inline constexpr Features kOneDomain = 1ULL << 44;
inline constexpr Features kProjection = 1ULL << 45;
inline constexpr Features kRegularizerProx = 1ULL << 46;
inline constexpr Features kJointProx = 1ULL << 47;
inline constexpr Features kRegularizerSubgradients = 1ULL << 48;
inline constexpr Features kProxOrSubgradients = 1ULL << 49;
inline constexpr Features kLinearMinimization = 1ULL << 50;
inline constexpr Features kSeparation = 1ULL << 51;
inline constexpr Features kInterior = 1ULL << 52;

inline constexpr Features kAllParts = kOneVariable - 1;
// Every method over a region needs the first of these. One that projects, or takes a prox, needs the others.
inline constexpr Features kUsableRegion = kOverlappingBoxes | kOneDomain;
inline constexpr Features kExactProjection = kUsableRegion | kSingleSet | kProjection;
inline constexpr Features kExactProx = kExactProjection | kRegularizerProx | kJointProx;

// The test of convexity factors Q, so kPossiblyConvex is withheld only if it is among the `wanted` bits.
Features features_of(const Problem& problem, Features wanted = 0);

// Says why a method that takes and needs these features does not fit, as in "takes no bounds". It is empty if the
// method fits.
std::string misfit(Features takes, Features needs, Features present);

// Returns the parts in words, as in "integer variables together with a domain".
std::string describe_parts(Features parts);

}  // namespace thw
