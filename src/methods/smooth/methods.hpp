// These functions return the registry entries of the methods for smooth problems.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo golden_method();
MethodInfo parabolic_method();
MethodInfo brent_method();
MethodInfo gradient_descent_method();
MethodInfo heavy_ball_method();
MethodInfo nesterov_method();
MethodInfo chebyshev_method();
MethodInfo conjugate_directions_method();
MethodInfo nonlinear_cg_method();
MethodInfo newton_method();
MethodInfo newton_cg_method();
MethodInfo trust_region_method();
MethodInfo bfgs_method();
MethodInfo sr1_method();
MethodInfo lbfgs_method();
MethodInfo levenberg_marquardt_method();

}  // namespace thw
