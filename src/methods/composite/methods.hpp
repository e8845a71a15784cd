// These functions return the registry entries of the methods for a smooth objective with a domain or a regularizer.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo projected_gradient_method();
MethodInfo proximal_gradient_method();
MethodInfo fista_method();
MethodInfo frank_wolfe_method();

}  // namespace thw
