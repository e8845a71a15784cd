// These functions return the registry entries of the methods for penalized linear models.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo coordinate_descent_method();
MethodInfo proximal_newton_method();

}  // namespace thw
