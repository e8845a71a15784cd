#pragma once

#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// The fields are listed at thw_function_estimate_covariance.
Result estimate_covariance(const Function& function, ConstVector x);

}  // namespace thw
