#pragma once

#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// The fields of thw_function_estimate_constants.
Result estimate_constants(const FunctionPtr& function, ConstVector x);

}  // namespace thw
