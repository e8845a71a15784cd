/* What frozen_client.c uses of release 1.0. Never edit it. */
#pragma once

#include <stdint.h>

typedef struct thw_matrix thw_matrix;
typedef struct thw_function thw_function;
typedef struct thw_problem thw_problem;
typedef struct thw_result thw_result;
typedef struct thw_solver thw_solver;
typedef struct thw_manifold thw_manifold;
typedef struct thw_set thw_set;
typedef struct thw_run thw_run;
typedef int32_t (*thw_objective_fn)(void* user, int64_t n, const double* x, double* value, double* gradient);
typedef void (*thw_log_fn)(void* user, int32_t level, const char* line);
const char* thw_last_error(void);
int32_t thw_matrix_read_matrix_market(const char* path, thw_matrix** out);
int32_t thw_matrix_get_dense(const thw_matrix* m, int32_t layout, int64_t count, double* values);
void thw_matrix_free(thw_matrix* m);
int32_t thw_function_from_callback(int64_t n, int32_t order, thw_objective_fn fn, void* user, thw_function** out);
void thw_function_free(thw_function* f);
int32_t thw_problem_create(const thw_function* objective, thw_problem** out);
int32_t thw_problem_set_bounds(thw_problem* p, int64_t n, const double* lower, const double* upper);
void thw_problem_free(thw_problem* p);
int32_t thw_result_get_int(const thw_result* r, const char* name, int64_t* out);
int32_t thw_result_get_double(const thw_result* r, const char* name, double* out);
int32_t thw_result_get_string(const thw_result* r, const char* name, const char** out);
int32_t thw_result_get_array(const thw_result* r, const char* name, int64_t capacity, double* out, int64_t* length);
void thw_result_free(thw_result* r);
int32_t thw_solver_create(const char* method, thw_solver** out);
int32_t thw_solver_set_int(thw_solver* s, const char* name, int64_t value);
int32_t thw_solver_set_double(thw_solver* s, const char* name, double value);
int32_t thw_solver_set_string(thw_solver* s, const char* name, const char* value);
int32_t thw_solve(thw_solver* s, const thw_problem* p, int64_t n, const double* start, thw_result** out);
void thw_solver_free(thw_solver* s);
int32_t thw_problem_set_integer(thw_problem* p, int64_t variable, int32_t integer);
int32_t thw_problem_read(const char* path, const char* format, thw_log_fn log, void* user, thw_problem** out);
int32_t thw_problem_read_basis(thw_problem* p, const char* path);
int32_t thw_problem_check_file(const thw_problem* p, const char* path, double tolerance, thw_result** out);
int32_t thw_manifold_create(const char* name, int64_t rows, int64_t cols, thw_manifold** out);
int32_t thw_problem_set_manifold(thw_problem* p, const thw_manifold* manifold);
void thw_manifold_free(thw_manifold* manifold);
int32_t thw_set_simplex(int64_t n, double total, thw_set** out);
int32_t thw_problem_set_domain(thw_problem* p, const thw_set* set);
void thw_set_free(thw_set* set);
int32_t thw_run_finish(thw_run* r, int32_t* status);
int32_t thw_run_get_result(const thw_run* r, thw_result** out);
void thw_run_free(thw_run* r);
int32_t thw_run_load(const thw_solver* s, const thw_problem* p, const char* path, thw_run** out);
