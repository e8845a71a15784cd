// The registry lines of the methods on manifolds.
#pragma once

#include "engine/common_options.hpp"
#include "engine/method.hpp"

namespace thw {

MethodInfo riemannian_gradient_method();
MethodInfo riemannian_cg_method();
MethodInfo riemannian_lbfgs_method();
MethodInfo riemannian_trust_region_method();

inline constexpr CommonDefaults kRiemannianDefaults{
    .tolerance_description =
        "Converged when the largest entry of the Riemannian gradient is at most this. 0 runs until no progress is "
        "possible."};

}  // namespace thw
