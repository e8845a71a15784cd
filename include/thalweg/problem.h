/* A problem: an objective with its constraints. Any number of solves may read one at the same time. */
#ifndef THALWEG_PROBLEM_H
#define THALWEG_PROBLEM_H

#include <thalweg/function.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_problem thw_problem;

THW_API int32_t thw_problem_create(const thw_function* objective, thw_problem** out);

/* The system A x = b for a symmetric A of order n, definite or not. Its measure is |b - A x| / |b| in the 2-norm. */
THW_API int32_t thw_problem_from_linear_system(const thw_matrix* a, int64_t n, const double* b, thw_problem** out);

/* Gives cg and minres a symmetric positive definite matrix that is close to the inverse of A, or of the Hessian.
 * They only multiply by it. NULL removes it. */
THW_API int32_t thw_problem_set_preconditioner(thw_problem* p, const thw_matrix* inverse);

/* Replaces the bounds. Entries may be infinite, and a NULL side has none. */
THW_API int32_t thw_problem_set_bounds(thw_problem* p, int64_t n, const double* lower, const double* upper);

/* Replaces the constraints Ax = target; a NULL matrix removes them. Rows may be dependent. They are the first linear
 * rows of a problem made from a function, and are appended to those of a program. linear.h has the calls that add other
 * rows, maximize, and mark integers. */
THW_API int32_t thw_problem_set_equalities(thw_problem* p, const thw_matrix* a, int64_t rows, const double* target);

/* Replaces the point from which a solve begins if it is given none. With multipliers, laid out like those of a result,
 * it is a warm start for the methods for nonlinear constraints, which then use them even from another point. Either
 * array may be NULL. Each is no longer used once variables or rows have been added or deleted. */
THW_API int32_t thw_problem_set_start(thw_problem* p, int64_t n, const double* x, int64_t count,
                                      const double* multipliers);

THW_API int32_t thw_problem_get_dimension(const thw_problem* p, int64_t* out);

THW_API void thw_problem_free(thw_problem* p);

#ifdef __cplusplus
}
#endif

#endif
