// These functions examine a user's functions and results. None of them is part of a solve.
#pragma once

#include "engine/diagnostics/taylor_check.hpp"
#include "engine/result.hpp"
#include "model/functions/function.hpp"
#include "model/manifolds/manifold.hpp"

namespace thw {

// Estimates the constants of smoothness and of strong convexity at x from the extreme eigenvalues of the Hessian, by
// the Lanczos method. The result has the fields of thw_function_estimate_constants.
Result estimate_constants(const FunctionPtr& function, ConstVector x);

// Estimates the covariance of fitted parameters. The result has the fields of thw_function_estimate_covariance.
Result estimate_covariance(const Function& function, ConstVector x);

// Classifies the rate at which a sequence of errors converges. The result has the fields of thw_estimate_rate.
Result estimate_rate(ConstVector errors);

// Checks a Riemannian derivative against differences. The result has the fields of thw_manifold_check_derivative.
Result check_on_manifold(const Manifold& manifold, const Function& function, std::string_view derivative,
                         ConstVector x);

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
