#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo sgd_method();
MethodInfo sag_method();
MethodInfo saga_method();
MethodInfo svrg_method();

// The options that all four have.
std::vector<OptionSpec> stochastic_options();

}  // namespace thw
