// The registry entries of this family's methods share what is declared here.
#pragma once

#include "engine/common_options.hpp"
#include "methods/factories.hpp"

namespace thw {

// Returns a registry entry with the options that all four methods share, followed by `own`.
MethodInfo stochastic_method_info(std::string_view name, std::string_view summary, const std::vector<OptionSpec>& own,
                                  CommonDefaults defaults);

}  // namespace thw
