/* A solver: a method with its options and callbacks. No solve changes the result of the next. */
#ifndef THALWEG_SOLVER_H
#define THALWEG_SOLVER_H

#include <thalweg/cancel.h>
#include <thalweg/problem.h>
#include <thalweg/result.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_solver thw_solver;

enum { THW_LOG_WARNING = 1, THW_LOG_INFO = 2, THW_LOG_DETAIL = 3 };

/* Called at the start and after every iteration. `state` is valid during the call, and has the fields "iterations",
 * "evaluations", "objective", "measure", "seconds" and "x", and for an integer program "bound". Returns 0 to go on, and
 * anything else to stop. */
typedef int32_t (*thw_progress_fn)(void* user, const thw_result* state);

/* Receives one line, without a line end, at a THW_LOG_* level. */
typedef void (*thw_log_fn)(void* user, int32_t level, const char* line);

/* `method` is "auto" or a name from thw_method_get_name. */
THW_API int32_t thw_solver_create(const char* method, thw_solver** out);

/* A number of either kind is accepted when it fits the option, and a string is parsed. */
THW_API int32_t thw_solver_set_int(thw_solver* s, const char* name, int64_t value);
THW_API int32_t thw_solver_set_double(thw_solver* s, const char* name, double value);
THW_API int32_t thw_solver_set_string(thw_solver* s, const char* name, const char* value);
THW_API int32_t thw_solver_set_array(thw_solver* s, const char* name, int64_t count, const double* values);

/* The value that was set, or the default. An unlimited integer is INT64_MAX. Strings last as long as the library. */
THW_API int32_t thw_solver_get_int(const thw_solver* s, const char* name, int64_t* out);
THW_API int32_t thw_solver_get_double(const thw_solver* s, const char* name, double* out);
THW_API int32_t thw_solver_get_string(const thw_solver* s, const char* name, const char** out);

/* NULL removes each of these. `release` may be NULL; otherwise release(user) is called once neither the solver nor
 * a run made from it holds the callback. After an error `user` is still the caller's. */
THW_API int32_t thw_solver_set_progress(thw_solver* s, thw_progress_fn fn, void* user, thw_release_fn release);
/* Called at each better solution of an integer program, once it has been verified. */
THW_API int32_t thw_solver_set_incumbent(thw_solver* s, thw_progress_fn fn, void* user, thw_release_fn release);
THW_API int32_t thw_solver_set_log(thw_solver* s, thw_log_fn fn, void* user, thw_release_fn release);
THW_API int32_t thw_solver_set_cancel(thw_solver* s, const thw_cancel* cancel);

/* Minimizes from `start`, or if that is NULL from the problem's own start or from zero; a start outside the bounds is
 * projected on them.
 * However the solve ends, this returns THW_OK and a result with the best point known: read its "status". */
THW_API int32_t thw_solve(thw_solver* s, const thw_problem* p, int64_t n, const double* start, thw_result** out);

THW_API void thw_solver_free(thw_solver* s);

#ifdef __cplusplus
}
#endif

#endif
