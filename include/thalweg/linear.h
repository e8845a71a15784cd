/* Linear and quadratic programs, and their files:
 *
 *   minimize or maximize  constant + cost'x + x'Qx / 2   with   row_lower <= Ax <= row_upper,  lower <= x <= upper.
 *
 * A program is a thw_problem, which thw_solve takes like any other. A bound of size 1e20 or more is infinite, and a
 * lower bound may exceed its upper one. An edit that fails changes nothing. Indices start at 0. conic.h adds
 * cones and matrix inequalities.
 *
 * The edits and queries take any problem. On one that was made from a function, the constant, the costs and Q are added
 * to that function, and no variable can be added. Conversions, files and checks need a problem that is wholly a
 * program, which a built-in quadratic function with entries may be part of. */
#ifndef THALWEG_LINEAR_H
#define THALWEG_LINEAR_H

#include <thalweg/solver.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Where a variable, or the activity of a row, stands. ZERO is nonbasic without a finite bound. These are macros because
 * results hold them as doubles, which C++ does not compare with enumerators. */
#define THW_BASIS_LOWER 0
#define THW_BASIS_BASIC 1
#define THW_BASIS_UPPER 2
#define THW_BASIS_ZERO 3

/* What a name belongs to. The model and the objective have the index 0. */
enum { THW_NAME_MODEL = 0, THW_NAME_OBJECTIVE = 1, THW_NAME_VARIABLE = 2, THW_NAME_ROW = 3 };

/* Building and editing */

/* A minimization with n variables and `rows` rows; both may be 0. A NULL side has no bounds, and a NULL matrix no
 * entries. */
THW_API int32_t thw_problem_from_linear_program(int64_t n, const double* cost, const double* lower, const double* upper,
                                                const thw_matrix* a, int64_t rows, const double* row_lower,
                                                const double* row_upper, thw_problem** out);

/* Each appends one with `count` entries, in any order; repeats are summed. In a basis the new variable is nonbasic and
 * the new row basic. A row takes time in its own entries, and a variable with entries in those of the whole matrix. */
THW_API int32_t thw_problem_add_variable(thw_problem* p, double cost, double lower, double upper, int64_t count,
                                         const int64_t* rows, const double* values);
THW_API int32_t thw_problem_add_row(thw_problem* p, double lower, double upper, int64_t count, const int64_t* variables,
                                    const double* values);

/* The other rows move up, and keep their order. */
THW_API int32_t thw_problem_delete_rows(thw_problem* p, int64_t count, const int64_t* rows);

THW_API int32_t thw_problem_set_maximize(thw_problem* p, int32_t maximize);
THW_API int32_t thw_problem_set_constant(thw_problem* p, double constant);
THW_API int32_t thw_problem_set_cost(thw_problem* p, int64_t variable, double cost);
THW_API int32_t thw_problem_set_variable_bounds(thw_problem* p, int64_t variable, double lower, double upper);
THW_API int32_t thw_problem_set_row_bounds(thw_problem* p, int64_t row, double lower, double upper);
THW_API int32_t thw_problem_set_coefficient(thw_problem* p, int64_t row, int64_t variable, double value);
THW_API int32_t thw_problem_set_integer(thw_problem* p, int64_t variable, int32_t integer);

/* Replaces the symmetric matrix Q. NULL removes it. */
THW_API int32_t thw_problem_set_quadratic(thw_problem* p, const thw_matrix* q);

/* `kind` is a THW_NAME_* constant. "" is no name. A name is UTF-8, with no control character and no blank at either
 * end. */
THW_API int32_t thw_problem_set_name(thw_problem* p, int32_t kind, int64_t position, const char* name);

/* The basis from which the simplex method starts, as THW_BASIS_* codes. It need not have one basic entry a row. */
THW_API int32_t thw_problem_set_basis(thw_problem* p, int64_t n, const int32_t* variables, int64_t row_count,
                                      const int32_t* rows);
THW_API int32_t thw_problem_clear_basis(thw_problem* p);

/* Takes the basis from a result. Variables and rows that were appended since that solve are nonbasic and basic. From a
 * method for functions it takes the point and any multipliers instead, as thw_problem_set_start does. */
THW_API int32_t thw_problem_warm_start(thw_problem* p, const thw_result* r);

/* Looking at a program */

/* "variables", "rows", "nonzeros", "quadratic_nonzeros" (in both triangles), "integers", "maximize", "has_basis",
 * "cones", "cone_rows", "cone_nonzeros", "matrix_inequalities", "nonlinear_rows", and "is_program", which is 0 if the
 * problem has a part that a file of a program cannot hold */
THW_API int32_t thw_problem_get_int(const thw_problem* p, const char* name, int64_t* out);

/* "constant" */
THW_API int32_t thw_problem_get_double(const thw_problem* p, const char* name, double* out);

/* "cost", "lower", "upper", "integrality" (0 or 1), "row_lower", "row_upper", "cone_offset" (h of all cones), and
 * "basis.variables" and "basis.rows", which are empty without a basis, and "start" and "start_multipliers", which
 * may be empty too. The other arguments are those of thw_result_get_array. */
THW_API int32_t thw_problem_get_array(const thw_problem* p, const char* name, int64_t capacity, double* out,
                                      int64_t* length);

/* A copy of "constraints" (A), "quadratic" (Q) or "cone_matrix" (G of all cones). */
THW_API int32_t thw_problem_get_matrix(const thw_problem* p, const char* name, thw_matrix** out);

/* The string is valid until the problem is changed or freed. */
THW_API int32_t thw_problem_get_name(const thw_problem* p, int32_t kind, int64_t position, const char** out);

/* Conversions. They refuse integer variables, cones and matrix inequalities. */

/* The same problem as a minimization with Az = b and z >= 0. The objective of a maximization changes its sign. */
THW_API int32_t thw_problem_to_standard_form(const thw_problem* p, thw_problem** out);

/* Maps the point z of p's standard form, with `count` entries, to the n variables of p. */
THW_API int32_t thw_problem_point_from_standard_form(const thw_problem* p, int64_t count, const double* z, int64_t n,
                                                     double* x);

/* The dual of a linear program, with the same optimum. Its first variables belong to the rows of p, and its rows to the
 * variables of p. */
THW_API int32_t thw_problem_to_dual(const thw_problem* p, thw_problem** out);

/* Files. Input may be gzipped, and "-" is standard input. Output is written as thw_file_write does. */

/* `format` is "mps" (in either layout), "fixed-mps", "free-mps", "lp", "cbf", "sdpa" or AMPL's "nl". With NULL
 * the extension decides, and else the content. Before it returns it calls `log`, unless that is NULL, with each
 * warning. */
THW_API int32_t thw_problem_read(const char* path, const char* format, thw_log_fn log, void* user, thw_problem** out);

/* With a NULL format the extension decides. Reading the file gives the same model, bit for bit, except as the warnings
 * to `log` say. What the format cannot hold is refused. `log` may be NULL. */
THW_API int32_t thw_problem_write(const thw_problem* p, const char* path, const char* format, thw_log_fn log,
                                  void* user);

/* The problem's basis, in the MPS basis format. */
THW_API int32_t thw_problem_read_basis(thw_problem* p, const char* path);
THW_API int32_t thw_problem_write_basis(const thw_problem* p, const char* path);

/* The status, objective, values and proof of a result that came from p. */
THW_API int32_t thw_problem_write_solution(const thw_problem* p, const thw_result* r, const char* path);

/* The n values of a solution file, in any format that thw_problem_check_file takes, as a start for branch-and-bound. */
THW_API int32_t thw_problem_read_solution(const thw_problem* p, const char* path, int64_t n, double* x);

/* Checking a solution from any source */

/* `status` is a THW_STATUS_* constant, which says what is claimed and what the `count` entries of `proof` are:
 *   CONVERGED   x is optimal; a multiplier for each row
 *   INFEASIBLE  no point is feasible; a Farkas vector, with an entry for each row
 *   UNBOUNDED   x is feasible, and the objective has no bound; a ray, with an entry for each variable
 *   any other   x is feasible; multipliers
 * In a conic program the multipliers and the Farkas vector go on with an entry for each cone row, and then a full
 * symmetric matrix for each matrix inequality.
 * x or `proof` may be NULL, and `objective` NaN, if it is not given. The result has these fields:
 *   "passed" (int): 1 if all that was given holds; an optimum without multipliers passes as feasible
 *   "claim" (string): "optimal", "feasible", "infeasible" or "unbounded"
 *   "proven" (string): "optimality", "stationarity" (for a quadratic objective), "feasibility", "infeasibility",
 *       "unboundedness" or "nothing"
 *   "message" (string), "tolerance" (double)
 * and, as far as the check came:
 *   "objective", "objective_error", "primal_residual", "integrality", "dual_residual", "gap", "proof_residual",
 *   "margin", "radius" (double);  "worst" (string): the constraint or variable that fails, or comes nearest to it */
THW_API int32_t thw_problem_check(const thw_problem* p, int32_t status, double objective, int64_t n, const double* x,
                                  int64_t count, const double* proof, double tolerance, thw_result** out);

/* The same for a solution file: one of ours, of HiGHS, of Clp or Cbc, or lines of name and value. */
THW_API int32_t thw_problem_check_file(const thw_problem* p, const char* path, double tolerance, thw_result** out);

#ifdef __cplusplus
}
#endif

#endif
