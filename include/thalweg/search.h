/* Optimization without derivatives: other ways to supply values, discrete moves, and saved runs. For one seed, every
 * way of supplying the values gives the same result. */
#ifndef THALWEG_SEARCH_H
#define THALWEG_SEARCH_H

#include <thalweg/run.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the values of `count` points of n entries, which lie one after another. NaN marks one outside the domain.
 * Returns a THW_CALLBACK_* code, which holds for all of them. Each point counts as one evaluation. */
typedef int32_t (*thw_population_fn)(void* user, int64_t n, int64_t count, const double* points, double* values);

THW_API int32_t thw_function_from_population(int64_t n, thw_population_fn fn, void* user, thw_function** out);

/* A function without a callback, whose values come by thw_run_ask and thw_run_tell. */
THW_API int32_t thw_function_external(int64_t n, thw_function** out);

/* Lets the derivative-free methods call the objective from as many threads at once as their option "threads" allows. */
THW_API int32_t thw_function_declare_thread_safe(thw_function* f);

/* Advances a run of a derivative-free method until it needs values. Writes the first of the waiting points, `capacity`
 * of them at most and n entries each, and their number to `count`. If `points` is NULL, `count` is the number that
 * wait. `status` is THW_STATUS_RUNNING until the run has ended; then `count` is 0. Asking again gives the same points.
 */
THW_API int32_t thw_run_ask(thw_run* r, int64_t n, int64_t capacity, double* points, int64_t* count, int32_t* status);

/* Gives the values of the first `count` waiting points, in their order. NaN marks one that could not be evaluated. */
THW_API int32_t thw_run_tell(thw_run* r, int64_t count, const double* values);

/* Writes a run of a derivative-free method to a file, at any time between calls. The old file is replaced only once the
 * new one is complete. */
THW_API int32_t thw_run_save(const thw_run* r, const char* path);

/* The run goes on as the saved one would have, with its method, options and limits. The problem must be the same, of
 * which the dimension and the bounds are checked. `s` gives the callbacks and the cancel flag only, and may be NULL. */
THW_API int32_t thw_run_load(const thw_solver* s, const thw_problem* p, const char* path, thw_run** out);

/* Changes `out`, which holds a copy of the state x, into a neighbour. `random` has 63 fresh random bits to choose it
 * by. Returns 0, or THW_CALLBACK_STOP, or fails. */
typedef int32_t (*thw_move_fn)(void* user, int64_t n, const double* x, int64_t random, double* out);

/* Makes the problem one over the states that such moves reach from the start, for `annealing`. NULL removes the
 * callback. `release` is as in thw_solver_set_progress. */
THW_API int32_t thw_problem_set_move(thw_problem* p, thw_move_fn fn, void* user, thw_release_fn release);

#ifdef __cplusplus
}
#endif

#endif
