/* Functions of n variables: the user's own, or built in. */
#ifndef THALWEG_FUNCTION_H
#define THALWEG_FUNCTION_H

#include <thalweg/matrix.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_function thw_function;

/* Writes f(x), and all n entries of the gradient unless that is NULL. Returns a THW_CALLBACK_* code.
 * A value or gradient that is not finite counts as outside the domain. */
typedef int32_t (*thw_objective_fn)(void* user, int64_t n, const double* x, double* value, double* gradient);

/* order: 0 for values only, 1 for values and gradients. */
THW_API int32_t thw_function_from_callback(int64_t n, int32_t order, thw_objective_fn fn, void* user,
                                           thw_function** out);

/* x'Px / 2 + linear'x + constant, for a symmetric P of order n. `linear` may be NULL. */
THW_API int32_t thw_function_quadratic(const thw_matrix* p, int64_t n, const double* linear, double constant,
                                       thw_function** out);

/* |Ax - target|^2 / 2 */
THW_API int32_t thw_function_least_squares(const thw_matrix* a, int64_t rows, const double* target, thw_function** out);

/* The weighted mean over the rows a of loss(a . w + b, label), plus l2 |w|^2 / 2. `weights` may be NULL.
 * With `intercept` 1 the last variable is b, which has no penalty; with 0 there is no b.
 *   "squared"   (z - y)^2 / 2
 *   "logistic"  log(1 + exp(-y z)), where y is +1 for the larger of the two labels and -1 for the other */
THW_API int32_t thw_function_linear_model(const char* loss, const thw_matrix* features, int64_t rows,
                                          const double* labels, const double* weights, double l2, int32_t intercept,
                                          thw_function** out);

/* Calls release(data) once this handle, and everything made from it after this call, is gone. After an error the
 * data is still the caller's. */
THW_API int32_t thw_function_attach(thw_function* f, void* data, thw_release_fn release);

THW_API int32_t thw_function_get_dimension(const thw_function* f, int64_t* out);

/* `gradient` may be NULL, and must be for a function of order 0. */
THW_API int32_t thw_function_evaluate(const thw_function* f, int64_t n, const double* x, double* value,
                                      double* gradient);

/* out = (Hessian at x) v, for a function that offers it. */
THW_API int32_t thw_function_hessian_product(const thw_function* f, int64_t n, const double* x, const double* v,
                                             double* out);

THW_API void thw_function_free(thw_function* f);

#ifdef __cplusplus
}
#endif

#endif
