// The registry entries of this family's methods share what is declared here.
#pragma once

#include "engine/common_options.hpp"
#include "methods/factories.hpp"

namespace thw {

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
