#pragma once

#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Estimates the constants of smoothness and of strong convexity at x from the extreme eigenvalues of the Hessian, by
// the Lanczos method. The result has the fields of thw_function_estimate_constants.
Result estimate_constants(const FunctionPtr& function, ConstVector x);

}  // namespace thw
