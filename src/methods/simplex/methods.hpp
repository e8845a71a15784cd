#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo simplex_method();

}  // namespace thw
