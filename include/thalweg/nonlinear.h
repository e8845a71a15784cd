/* Nonlinear constraints by callback, and the check of a point's optimality conditions. */
#ifndef THALWEG_NONLINEAR_H
#define THALWEG_NONLINEAR_H

#include <thalweg/problem.h>
#include <thalweg/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A function g from n variables to m values. */
typedef struct thw_constraints thw_constraints;

/* Writes the m values of g(x) and, unless `jacobian` is NULL, its `count` entries, which start as zeros. Returns a
 * THW_CALLBACK_* code. An output that is not finite counts as outside the domain. */
typedef int32_t (*thw_constraints_fn)(void* user, int64_t n, const double* x, int64_t m, double* values, int64_t count,
                                      double* jacobian);

/* order: 0 for values only, 1 with the m by n Jacobian, column-major. */
THW_API int32_t thw_constraints_from_callback(int64_t n, int64_t m, int32_t order, thw_constraints_fn fn, void* user,
                                              thw_constraints** out);
/* The same with a sparse Jacobian: one value for each of these `count` positions; repeats are summed. */
THW_API int32_t thw_constraints_from_sparse_callback(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                                     const int64_t* col_indices, thw_constraints_fn fn, void* user,
                                                     thw_constraints** out);
/* The same for a callback that gives values only, and so is never asked for `jacobian`. Variables that share no row are
 * differenced together. Every entry that can be nonzero must be among the positions. */
THW_API int32_t thw_constraints_from_pattern(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                             const int64_t* col_indices, thw_constraints_fn fn, void* user,
                                             thw_constraints** out);

/* Writes `count` entries of the Hessian at x of the sum of weights[i] g_i. */
typedef int32_t (*thw_constraints_hessian_fn)(void* user, int64_t n, const double* x, int64_t m, const double* weights,
                                              int64_t count, double* out);

/* Second derivatives, which are used if the objective has its own too. They are asked for only at points inside the
 * domain, and must be finite there. Each call replaces the form given before.
 * The dense callback gets a column-major array of n * n zeros, and writes the THW_PART_* that is declared here. */
THW_API int32_t thw_constraints_set_hessian(thw_constraints* g, int32_t part, thw_constraints_hessian_fn fn,
                                            void* user);
/* The callback writes one value for each of these `count` positions; repeats are summed. Linear constraints have no
 * positions. */
THW_API int32_t thw_constraints_set_sparse_hessian(thw_constraints* g, int32_t part, int64_t count,
                                                   const int64_t* row_indices, const int64_t* col_indices,
                                                   thw_constraints_hessian_fn fn, void* user);

/* Calls release(data) once this handle, and everything made from it after this call, is gone. After an error the
 * data is still the caller's. */
THW_API int32_t thw_constraints_attach(thw_constraints* g, void* data, thw_release_fn release);

/* Either output may be NULL. */
THW_API int32_t thw_constraints_get_shape(const thw_constraints* g, int64_t* n, int64_t* m);

THW_API void thw_constraints_free(thw_constraints* g);

/* Replaces the constraints lower <= g(x) <= upper; a NULL g removes them. Entries may be infinite, a NULL side has
 * none, and equal sides make an equality. */
THW_API int32_t thw_problem_set_nonlinear_constraints(thw_problem* p, const thw_constraints* g, int64_t m,
                                                      const double* lower, const double* upper);

/* Examines the first-order (Karush-Kuhn-Tucker) conditions of any problem at x.
 *
 * The rows of a problem made from a function are its equalities, its nonlinear constraints and its added rows. Those of
 * a program are its linear rows and its nonlinear constraints.
 * `multipliers` is laid out like the field of that name in a solve's result. If it is NULL they are estimated, by
 * least squares on the active set with the right signs; a program with cones or matrix inequalities needs them given.
 * A row or variable is active when it is beyond a side, or within tolerance * max(1, |side|) of it.
 *   "passed" (int): whether "measure" (double) is within `tolerance`;  "message" (string);  "objective" (double)
 *   "stationarity", "primal_residual", "signs", "complementarity" (double): the residuals that make up the measure,
 * which is the one that a solve of this problem reports "multipliers", "reduced_costs" (array): for the rows, and for
 * the bounds "active_rows", "active_bounds" (array): 0 for inactive, -1 at the lower side, 1 at the upper, 2 at both
 *   "active_count", "rank", "independent" (int): of the gradients of the active rows and bounds; cones are left out */
THW_API int32_t thw_problem_check_kkt(const thw_problem* p, int64_t n, const double* x, int64_t count,
                                      const double* multipliers, double tolerance, thw_result** out);

#ifdef __cplusplus
}
#endif

#endif
