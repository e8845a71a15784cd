/* The conic constraints of a program from linear.h: Gx + h in a cone, and F + sum_j x_j F_j positive semidefinite.
 *
 * Each thw_problem_add_* call here appends one cone or one matrix inequality, and no variable. Cones and matrix
 * inequalities are counted apart, from 0. An edit that fails changes nothing.
 *
 * Where a call takes a matrix with `n` and `variables`, the matrix has n columns, and column k belongs to the variable
 * variables[k], or to variable k if `variables` is NULL. Where it takes a'x + b, a has `a_count` entries in any order,
 * and repeats are summed. */
#ifndef THALWEG_CONIC_H
#define THALWEG_CONIC_H

#include <thalweg/linear.h>

#ifdef __cplusplus
extern "C" {
#endif

/* With u = Gx + h, and a for the exponent. The exponential and power cones have three rows, and are closed. */
enum {
  THW_CONE_SECOND_ORDER = 0,     /* u0 >= |(u1, ...)|_2 */
  THW_CONE_ROTATED = 1,          /* 2 u0 u1 >= |(u2, ...)|_2^2 and u0, u1 >= 0 */
  THW_CONE_EXPONENTIAL = 2,      /* u0 >= u1 exp(u2 / u1) and u1 >= 0 */
  THW_CONE_DUAL_EXPONENTIAL = 3, /* u0 >= -u2 exp(u1 / u2 - 1) and u2 <= 0 */
  THW_CONE_POWER = 4,            /* u0^a u1^(1-a) >= |u2| and u0, u1 >= 0 */
  THW_CONE_DUAL_POWER = 5,       /* (u0 / a)^a (u1 / (1-a))^(1-a) >= |u2| and u0, u1 >= 0 */
  THW_CONE_L1_NORM = 6,          /* u0 >= |(u1, ...)|_1 */
  THW_CONE_LINF_NORM = 7         /* u0 >= |(u1, ...)|_inf */
};

/* In place of a variable: the entry belongs to the constant matrix F. */
enum { THW_CONSTANT_TERM = -1 };

/* Cones */

/* Gx + h lies in the cone `kind`. G has `rows` rows, and h as many entries; a NULL h is 0. `exponent` is strictly
 * between 0 and 1 for the two power cones, and 0 for the others. */
THW_API int32_t thw_problem_add_cone(thw_problem* p, int32_t kind, double exponent, const thw_matrix* g, int64_t n,
                                     const int64_t* variables, int64_t rows, const double* h);

/* x'Qx / 2 + a'x <= b, for a symmetric Q. One that is not positive semidefinite is refused. It becomes the rotated cone
 * (b - a'x, 1, Rx) with R'R = Q. */
THW_API int32_t thw_problem_add_quadratic_constraint(thw_problem* p, const thw_matrix* q, int64_t n,
                                                     const int64_t* variables, int64_t a_count,
                                                     const int64_t* a_variables, const double* a_values, double b);

/* |Mx + v| <= a'x + b, where `norm` is 1, 2 or INFINITY. M has `rows` rows, and v as many entries; a NULL v is 0. It
 * becomes the cone (a'x + b, Mx + v). */
THW_API int32_t thw_problem_add_norm_bound(thw_problem* p, double norm, const thw_matrix* m, int64_t n,
                                           const int64_t* variables, int64_t rows, const double* v, int64_t a_count,
                                           const int64_t* a_variables, const double* a_values, double b);

/* Each replaces one entry of h or G. `row` counts from the cone's own first. */
THW_API int32_t thw_problem_set_cone_offset(thw_problem* p, int64_t cone, int64_t row, double value);
THW_API int32_t thw_problem_set_cone_coefficient(thw_problem* p, int64_t cone, int64_t row, int64_t variable,
                                                 double value);

/* Any output may be NULL. The cone has `rows` rows from `first_row` on, in the problem's "cone_matrix" and
 * "cone_offset" and in a result's "cone_multipliers" and "cone_farkas". */
THW_API int32_t thw_problem_get_cone(const thw_problem* p, int64_t cone, int32_t* kind, double* exponent,
                                     int64_t* first_row, int64_t* rows);

/* Matrix inequalities. F(x) = F + sum_j x_j F_j is given by `count` entries: values[k] stands at (row_indices[k],
 * col_indices[k]) in the matrix of variables[k], which may be THW_CONSTANT_TERM. They may come in any order, and
 * repeats are summed. `part` is a THW_PART_* constant: an entry outside a declared triangle is refused, and so is a
 * full matrix that is not symmetric. */

/* F(x) is positive semidefinite. */
THW_API int32_t thw_problem_add_matrix_inequality(thw_problem* p, int64_t order, int32_t part, int64_t count,
                                                  const int64_t* variables, const int64_t* row_indices,
                                                  const int64_t* col_indices, const double* values);

/* The largest eigenvalue of F(x) is at most t = a'x + b. It becomes the matrix inequality of t I - F(x). */
THW_API int32_t thw_problem_add_eigenvalue_bound(thw_problem* p, int64_t order, int32_t part, int64_t count,
                                                 const int64_t* variables, const int64_t* row_indices,
                                                 const int64_t* col_indices, const double* values, int64_t a_count,
                                                 const int64_t* a_variables, const double* a_values, double b);

/* The largest singular value of F(x), which has any shape, is at most t = a'x + b. It becomes the matrix inequality of
 * [t I, F(x); F(x)', t I], of order rows + cols. */
THW_API int32_t thw_problem_add_spectral_norm_bound(thw_problem* p, int64_t rows, int64_t cols, int64_t count,
                                                    const int64_t* variables, const int64_t* row_indices,
                                                    const int64_t* col_indices, const double* values, int64_t a_count,
                                                    const int64_t* a_variables, const double* a_values, double b);

/* Replaces the entry (row, col), and its mirror image, in the matrix of `variable` or of THW_CONSTANT_TERM. */
THW_API int32_t thw_problem_set_matrix_inequality_entry(thw_problem* p, int64_t inequality, int64_t variable,
                                                        int64_t row, int64_t col, double value);

/* Either output may be NULL. The inequality has order * order entries from `first_multiplier` on, in a result's
 * "matrix_multipliers" and "matrix_farkas". */
THW_API int32_t thw_problem_get_matrix_inequality(const thw_problem* p, int64_t inequality, int64_t* order,
                                                  int64_t* first_multiplier);

/* Writes the number of nonzeros in the upper triangles to `count`, and them to arrays of `capacity` entries, sorted by
 * variable, column and row. To learn the number alone, pass 0 and NULL arrays. */
THW_API int32_t thw_problem_get_matrix_inequality_entries(const thw_problem* p, int64_t inequality, int64_t capacity,
                                                          int64_t* variables, int64_t* row_indices,
                                                          int64_t* col_indices, double* values, int64_t* count);

#ifdef __cplusplus
}
#endif

#endif
