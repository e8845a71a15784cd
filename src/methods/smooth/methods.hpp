// The registry lines of the methods for smooth problems.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo lbfgs_method();

}  // namespace thw
