// These functions return the registry entries of the methods on manifolds.
#pragma once

#include "engine/common_options.hpp"
#include "engine/method.hpp"

namespace thw {

MethodInfo riemannian_gradient_method();
MethodInfo riemannian_cg_method();
MethodInfo riemannian_lbfgs_method();
MethodInfo riemannian_trust_region_method();

inline MethodInfo riemannian_method_info(std::string_view name, std::string_view summary, std::vector<OptionSpec> own,
                                         decltype(MethodInfo::create) create) {
  return {
      .name = name,
      .family = "riemannian",
      .summary = summary,
      .options = option_table(name, std::move(own),
                              {.tolerance_description = "Converged when the largest entry of the Riemannian gradient "
                                                        "is at most this. 0 runs until no progress is possible."}),
      .takes = kManifold,
      .needs = kOnManifold,
      .create = create};
}

}  // namespace thw
