/* Tools that tell what went wrong. Each gives a result, whose fields are listed here. */
#ifndef THALWEG_DIAGNOSTICS_H
#define THALWEG_DIAGNOSTICS_H

#include <thalweg/function.h>
#include <thalweg/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Compares a derivative at x with differences of the one below it. `derivative` is "gradient", "hessian" (every form
 * that the function has) or "jacobian". x needs a neighbourhood inside the domain.
 *   "passed" (int), "message" (string)
 *   "order" (double): how fast the Taylor remainder falls; 2 for a right derivative and 1 for a wrong one
 *   "row", "column" (int): the worst entry; a gradient is one row
 *   "given", "estimated" (double): that entry from the function, and from differences */
THW_API int32_t thw_function_check_derivative(const thw_function* f, const char* derivative, int64_t n, const double* x,
                                              thw_result** out);

/* The ends of the Hessian's spectrum at x, by the Lanczos iteration; they lie inside it.
 *   "smoothness" (L), "strong_convexity" (mu; negative where f is not convex), "condition" (L / mu, or infinite)
 *   "settled" (int): 0 if they were still moving at the limit of 2,000 products;  "evaluations" (int) */
THW_API int32_t thw_function_estimate_constants(const thw_function* f, int64_t n, const double* x, thw_result** out);

/* The uncertainty of a least-squares fit x, for a function of residuals with their Jacobian J: s^2 (J'J)^-1, where s^2
 * is the sum of their squares over the degrees of freedom. It takes the errors to be independent and of one size.
 *   "standard_errors", "covariance" (array): the variance of a parameter that the data do not determine is infinite
 *   "residual_deviation" (double): s, or NaN without a degree of freedom;  "degrees_of_freedom", "rank" (int) */
THW_API int32_t thw_function_estimate_covariance(const thw_function* f, int64_t n, const double* x, thw_result** out);

/* How a sequence of errors, such as "history.measure", falls toward zero at its end.
 *   "kind" (string): "sublinear", "linear", "superlinear", "quadratic", or "unknown" for too few terms or no descent
 *   "constant" (double): c in e' = c e if linear, c in e' = c e^2 if quadratic, p in e = k^-p if sublinear; else NaN
 *   "message" (string) */
THW_API int32_t thw_estimate_rate(int64_t count, const double* errors, thw_result** out);

#ifdef __cplusplus
}
#endif

#endif
