/* The outcome of a solve, as named fields. Strings belong to the result. */
#ifndef THALWEG_RESULT_H
#define THALWEG_RESULT_H

#include <thalweg/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_result thw_result;

/* The field "status_code"; the field "status" is the same in words. */
enum {
  THW_STATUS_RUNNING = 0, /* only from a thw_run that has not ended */
  THW_STATUS_CONVERGED = 1,
  THW_STATUS_INFEASIBLE = 2,
  THW_STATUS_UNBOUNDED = 3,
  THW_STATUS_STALLED = 4,
  THW_STATUS_DIVERGED = 5,
  THW_STATUS_ITERATION_LIMIT = 6,
  THW_STATUS_EVALUATION_LIMIT = 7,
  THW_STATUS_TIME_LIMIT = 8,
  THW_STATUS_TARGET_REACHED = 9,
  THW_STATUS_STOPPED = 10,
  THW_STATUS_ORACLE_FAILED = 11
};

/* "converged", "iteration_limit" and so on; NULL for a code that is no status. */
THW_API const char* thw_status_name(int32_t status);

THW_API int32_t thw_result_get_int(const thw_result* r, const char* name, int64_t* out);
/* Also reads an integer field. */
THW_API int32_t thw_result_get_double(const thw_result* r, const char* name, double* out);
THW_API int32_t thw_result_get_string(const thw_result* r, const char* name, const char** out);

/* Writes the array's length to `length` unless that is NULL, and its entries to `out`. A capacity that is too small
 * is an error. To learn the length alone, pass a NULL `out` and capacity 0. */
THW_API int32_t thw_result_get_array(const thw_result* r, const char* name, int64_t capacity, double* out,
                                     int64_t* length);

/* Lists the fields. A type is "int", "double", "string" or "array". */
THW_API int32_t thw_result_get_field_count(const thw_result* r, int64_t* out);
THW_API int32_t thw_result_get_field(const thw_result* r, int64_t index, const char** name, const char** type);

THW_API void thw_result_free(thw_result* r);

#ifdef __cplusplus
}
#endif

#endif
