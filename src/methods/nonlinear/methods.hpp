// These describe the methods for nonlinear constraints to the registry.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo barrier_method();
MethodInfo augmented_lagrangian_method();

}  // namespace thw
