#pragma once

#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Estimates the covariance of fitted parameters. The result has the fields of thw_function_estimate_covariance.
Result estimate_covariance(const Function& function, ConstVector x);

}  // namespace thw
