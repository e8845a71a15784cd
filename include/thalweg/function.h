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

/* Writes the mean of the terms with these `count` indices at x, and its gradient unless that is NULL. An index may come
 * more than once. Returns a THW_CALLBACK_* code. */
typedef int32_t (*thw_batch_fn)(void* user, int64_t n, const double* x, int64_t count, const int64_t* indices,
                                double* value, double* gradient);

/* The mean of `terms` terms, with indices from 0. The stochastic methods ask for batches, and all others for the whole.
 */
THW_API int32_t thw_function_from_finite_sum(int64_t n, int64_t terms, thw_batch_fn fn, void* user, thw_function** out);

/* The expectation of f(x, xi). Each index is the seed of one draw of xi, which must depend on nothing else. Results are
 * estimates from the seeds below `draws`, which the steps never use, and are never `converged`. */
THW_API int32_t thw_function_from_sampler(int64_t n, int64_t draws, thw_batch_fn fn, void* user, thw_function** out);

/* Writes `count` entries of the Hessian at x. */
typedef int32_t (*thw_hessian_fn)(void* user, int64_t n, const double* x, int64_t count, double* out);
/* Writes out = (Hessian at x) v. */
typedef int32_t (*thw_hessian_product_fn)(void* user, int64_t n, const double* x, const double* v, double* out);
/* The gradient's formula at a complex point. Both arrays hold n pairs of a real and an imaginary part. */
typedef int32_t (*thw_complex_gradient_fn)(void* user, int64_t n, const double* x, double* gradient);

/* Second derivatives of a callback function, in any of these forms; methods derive the others. They are asked for only
 * at points inside the domain, and must be finite there.
 * The dense callback gets a column-major array of n * n zeros, and writes the THW_PART_* that is declared here. */
THW_API int32_t thw_function_set_hessian(thw_function* f, int32_t part, thw_hessian_fn fn, void* user);
/* The callback writes one value for each of these `count` positions; repeats are summed. */
THW_API int32_t thw_function_set_sparse_hessian(thw_function* f, int32_t part, int64_t count,
                                                const int64_t* row_indices, const int64_t* col_indices,
                                                thw_hessian_fn fn, void* user);
THW_API int32_t thw_function_set_hessian_product(thw_function* f, thw_hessian_product_fn fn, void* user);
/* Gives Hessian products that are exact to rounding, by the complex step. */
THW_API int32_t thw_function_set_complex_gradient(thw_function* f, thw_complex_gradient_fn fn, void* user);

/* Writes the m residuals at x and, unless `jacobian` is NULL, its `count` entries, which start as zeros. */
typedef int32_t (*thw_residual_fn)(void* user, int64_t n, const double* x, int64_t m, double* residuals, int64_t count,
                                   double* jacobian);

/* |r(x)|^2 / 2. order: 0 for residuals only, 1 with the m by n Jacobian, column-major. */
THW_API int32_t thw_function_from_residuals(int64_t n, int64_t m, int32_t order, thw_residual_fn fn, void* user,
                                            thw_function** out);
/* The same with a sparse Jacobian: one value for each of these `count` positions; repeats are summed. */
THW_API int32_t thw_function_from_sparse_residuals(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                                   const int64_t* col_indices, thw_residual_fn fn, void* user,
                                                   thw_function** out);
/* The same for a callback that gives residuals only, and so is never asked for `jacobian`. Variables that share no
 * residual are differenced together. Every entry that can be nonzero must be among the positions. */
THW_API int32_t thw_function_from_residual_pattern(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                                   const int64_t* col_indices, thw_residual_fn fn, void* user,
                                                   thw_function** out);

/* x'Px / 2 + linear'x + constant, for a symmetric P of order n. `linear` may be NULL. */
THW_API int32_t thw_function_quadratic(const thw_matrix* p, int64_t n, const double* linear, double constant,
                                       thw_function** out);

/* |Ax - target|^2 / 2 */
THW_API int32_t thw_function_least_squares(const thw_matrix* a, int64_t rows, const double* target, thw_function** out);

/* The weighted mean over the rows a of loss(a . w + b, label), plus l2 |w|^2 / 2. `weights` may be NULL.
 * With `intercept` 1 the last variable is b, which has no penalty; with 0 there is no b.
 *   "squared"   (z - y)^2 / 2
 *   "logistic"  log(1 + exp(-y z)), where y is +1 for the larger of the two labels and -1 for the other
 *   "hinge"     max(0, 1 - y z), with the same y. It is not smooth, and its gradient is a subgradient
 *   "huber"     as in the next call, with delta 1
 *   "softmax"   log(sum of exp(z_k)) - z_y over the K distinct labels in increasing order. Then w is a column-major
 *               matrix of K rows, and b has K entries. It keeps a sparse copy of features that are not sparse. */
THW_API int32_t thw_function_linear_model(const char* loss, const thw_matrix* features, int64_t rows,
                                          const double* labels, const double* weights, double l2, int32_t intercept,
                                          thw_function** out);

/* The same with the loss r^2 / 2 for r = |z - y| up to delta, and delta (r - delta / 2) beyond. */
THW_API int32_t thw_function_huber_model(double delta, const thw_matrix* features, int64_t rows, const double* labels,
                                         const double* weights, double l2, int32_t intercept, thw_function** out);

/* log(sum of exp(Ax + offsets)). `offsets` may be NULL. */
THW_API int32_t thw_function_log_sum_exp(const thw_matrix* a, int64_t rows, const double* offsets, thw_function** out);

/* linear'x - log det X, on the domain where X is positive definite. X is the symmetric part of the matrix of this
 * order whose column-major entries are constant + map x. `constant` has order * order entries and `linear` has n;
 * either may be NULL. With a NULL map, x is those entries itself, and only its symmetric part matters. */
THW_API int32_t thw_function_log_determinant(int64_t order, const thw_matrix* map, const double* constant, int64_t n,
                                             const double* linear, thw_function** out);

/* Nesterov's worst case for first-order methods: L/8 (x_1^2 + sum of (x_i - x_{i+1})^2 + x_n^2) - L/4 x_1. */
THW_API int32_t thw_function_worst_case_quadratic(int64_t n, double smoothness, thw_function** out);

/* Calls release(data) once this handle, and everything made from it after this call, is gone. After an error the
 * data is still the caller's. */
THW_API int32_t thw_function_attach(thw_function* f, void* data, thw_release_fn release);

THW_API int32_t thw_function_get_dimension(const thw_function* f, int64_t* out);

/* `gradient` may be NULL, and must be for a function of order 0. */
THW_API int32_t thw_function_evaluate(const thw_function* f, int64_t n, const double* x, double* value,
                                      double* gradient);

/* out = (Hessian at x) v, for a built-in function or one with a product callback. */
THW_API int32_t thw_function_hessian_product(const thw_function* f, int64_t n, const double* x, const double* v,
                                             double* out);

THW_API void thw_function_free(thw_function* f);

#ifdef __cplusplus
}
#endif

#endif
