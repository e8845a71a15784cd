#pragma once

#include "engine/diagnostics/taylor_check.hpp"
#include "engine/result.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Checks a derivative against differences. The result has the fields of thw_function_check_derivative.
Result check_derivative(const Function& function, std::string_view derivative, ConstVector x);

Result report_verdict(const TaylorVerdict& verdict, std::string_view subject);

// Refuses a derivative that is not among `names`, and a function without a gradient.
void require_checkable(const Function& function, std::string_view derivative, std::span<const std::string_view> names);
// Writes the gradient at x, and refuses an x outside the domain.
void evaluate_gradient(Evaluator& evaluator, ConstVector x, Vector gradient);

// Calls `examine` on the product with each form of the Hessian that the function has.
Result check_hessian_forms(const FunctionTraits& traits, Evaluator& evaluator, ConstVector x,
                           FunctionRef<TaylorVerdict(LinearMap)> examine);

}  // namespace thw
