#pragma once

#include "engine/diagnostics/taylor_check.hpp"
#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// The fields of thw_function_check_derivative.
Result check_derivative(const Function& function, std::string_view derivative, ConstVector x);

Result report_verdict(const TaylorVerdict& verdict, std::string_view subject);

using LinearMap = FunctionRef<void(ConstVector, Vector)>;

// Examines the product with each form of the Hessian that the function has.
Result check_hessian_forms(const FunctionTraits& traits, Evaluator& evaluator, ConstVector x,
                           FunctionRef<TaylorVerdict(LinearMap)> examine);

}  // namespace thw
