#include "methods/registry.hpp"

#include <array>

#include "base/names.hpp"
#include "methods/auto.hpp"
#include "methods/factories.hpp"
#include "methods/multi_start.hpp"

namespace thw {
namespace {

constexpr std::array kMethods{
    golden_method,
    parabolic_method,
    brent_method,
    gradient_descent_method,
    heavy_ball_method,
    nesterov_method,
    chebyshev_method,
    conjugate_directions_method,
    nonlinear_cg_method,
    newton_method,
    newton_cg_method,
    trust_region_method,
    bfgs_method,
    sr1_method,
    lbfgs_method,
    levenberg_marquardt_method,
    cg_method,
    minres_method,
    simplex_method,
    interior_point_method,
    branch_and_bound_method,
    coordinate_descent_method,
    proximal_newton_method,
    sgd_method,
    sag_method,
    saga_method,
    svrg_method,
    barrier_method,
    augmented_lagrangian_method,
    nonlinear_interior_point_method,
    projected_gradient_method,
    frank_wolfe_method,
    proximal_gradient_method,
    fista_method,
    subgradient_method,
    ellipsoid_method,
    cutting_plane_method,
    riemannian_gradient_method,
    riemannian_cg_method,
    riemannian_lbfgs_method,
    riemannian_trust_region_method,
    nelder_mead_method,
    annealing_method,
    genetic_method,
    bees_method,
    ant_colony_method,
    harmony_method,
    immune_method,
    gravitational_method,
    scatter_method,
    cross_entropy_method,
    differential_evolution_method,
    cma_es_method,
};

std::vector<MethodInfo> make_registry() {
  std::vector<MethodInfo> methods;
  methods.reserve(kMethods.size() + 2);
  for (const auto describe : kMethods) methods.push_back(describe());
  methods.push_back(multi_start_method(methods));
  methods.insert(methods.begin(), auto_method(methods));
  return methods;
}

}  // namespace

std::span<const MethodInfo> all_methods() {
  static const std::vector<MethodInfo> methods = make_registry();
  return methods;
}

const MethodInfo& find_method(std::string_view name) {
  const auto found = std::ranges::find(all_methods(), name, &MethodInfo::name);
  if (found != all_methods().end()) return *found;
  std::vector<std::string_view> names;
  for (const MethodInfo& method : all_methods()) names.push_back(method.name);
  fail_unknown_name("method", name, names);
}

}  // namespace thw
