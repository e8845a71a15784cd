// These functions return the registry entries of the methods for symmetric linear systems and quadratics.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo cg_method();
MethodInfo minres_method();

}  // namespace thw
