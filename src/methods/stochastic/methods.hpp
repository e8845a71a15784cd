// These functions return the registry entries of the stochastic methods.
#pragma once

#include "engine/common_options.hpp"
#include "engine/method.hpp"

namespace thw {

MethodInfo sgd_method();
MethodInfo sag_method();
MethodInfo saga_method();
MethodInfo svrg_method();

// Returns a registry entry with the options that all four methods share, followed by `own`.
MethodInfo stochastic_method_info(std::string_view name, std::string_view summary, const std::vector<OptionSpec>& own,
                                  CommonDefaults defaults);

}  // namespace thw
