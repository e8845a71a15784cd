#pragma once

#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// The fields of thw_check_derivative.
Result check_derivative(const Function& function, std::string_view derivative, ConstVector x);

}  // namespace thw
