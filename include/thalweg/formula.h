/* Functions and constraints from text such as "100*(y-x^2)^2+(1-x)^2", with exact derivatives. docs/formulas.md has the
 * language. A mistake in the text is THW_ERROR_FORMAT, and its message points at the column. */
#ifndef THALWEG_FORMULA_H
#define THALWEG_FORMULA_H

#include <thalweg/problem.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Calls `fn` with each name in a formula or a constraint, in the order in which they first come, while it returns 0. */
THW_API int32_t thw_formula_list_names(const char* formula, thw_text_fn fn, void* user);

/* Variable j is called variables[j]. It has gradients, Hessian products, and a Hessian unless that is large and dense.
 */
THW_API int32_t thw_function_from_formula(const char* formula, int64_t n, const char* const* variables,
                                          thw_function** out);

/* |r|^2 / 2 in the n parameters, where r_i is the formula at row i of `data`, less observed[i]. The data has `rows`
 * rows, and a name for each of its `cols` columns. */
THW_API int32_t thw_function_from_curve(const char* formula, int64_t n, const char* const* parameters,
                                        const thw_matrix* data, int64_t cols, const char* const* columns, int64_t rows,
                                        const double* observed, thw_function** out);

/* Replaces the nonlinear constraints by m such as "x^2 + y^2 <= 1", "x*y = z" or "1 <= x + y <= 2". A multiplier is the
 * derivative in the constant side, or if there is none in a constant added on the right. */
THW_API int32_t thw_problem_set_formula_constraints(thw_problem* p, int64_t m, const char* const* formulas, int64_t n,
                                                    const char* const* variables);

#ifdef __cplusplus
}
#endif

#endif
