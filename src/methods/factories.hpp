// Each of these functions returns the registry entry of one method, and is defined in that method's file.
#pragma once

#include "engine/method.hpp"

namespace thw {

// These are the methods for smooth problems.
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

// These are the methods for symmetric linear systems.
MethodInfo cg_method();
MethodInfo minres_method();

// These are the methods for manifolds.
MethodInfo riemannian_gradient_method();
MethodInfo riemannian_cg_method();
MethodInfo riemannian_lbfgs_method();
MethodInfo riemannian_trust_region_method();

// These are the methods for a smooth objective with a domain or a regularizer.
MethodInfo projected_gradient_method();
MethodInfo proximal_gradient_method();
MethodInfo fista_method();
MethodInfo frank_wolfe_method();

// These are the methods for convex objectives that are known by their subgradients.
MethodInfo subgradient_method();
MethodInfo ellipsoid_method();
MethodInfo cutting_plane_method();

// These are the methods for penalized linear models.
MethodInfo coordinate_descent_method();
MethodInfo proximal_newton_method();

// These are the methods for finite sums and expectations.
MethodInfo sgd_method();
MethodInfo sag_method();
MethodInfo saga_method();
MethodInfo svrg_method();

// These are the methods for objectives without derivatives.
MethodInfo nelder_mead_method();
MethodInfo annealing_method();
MethodInfo genetic_method();
MethodInfo bees_method();
MethodInfo ant_colony_method();
MethodInfo harmony_method();
MethodInfo immune_method();
MethodInfo gravitational_method();
MethodInfo scatter_method();
MethodInfo cross_entropy_method();
MethodInfo differential_evolution_method();
MethodInfo cma_es_method();

// These are the methods for nonlinear constraints.
MethodInfo barrier_method();
MethodInfo augmented_lagrangian_method();
MethodInfo nonlinear_interior_point_method();

// These are the methods for linear, conic and integer programs.
MethodInfo simplex_method();
MethodInfo interior_point_method();
MethodInfo branch_and_bound_method();

}  // namespace thw
