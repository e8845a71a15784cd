/* Labelled samples from a file. */
#ifndef THALWEG_DATASET_H
#define THALWEG_DATASET_H

#include <thalweg/matrix.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_dataset thw_dataset;

/* Reads LIBSVM text, plain or gzipped; the path "-" is standard input. `first_index` is the index that the file
 * gives its first feature: 1 as a rule, or 0. */
THW_API int32_t thw_dataset_read_libsvm(const char* path, int64_t first_index, thw_dataset** out);

/* A new handle to the features, a row for each sample. Nothing is copied. */
THW_API int32_t thw_dataset_get_features(const thw_dataset* d, thw_matrix** out);

/* Works as thw_result_get_array does. */
THW_API int32_t thw_dataset_get_labels(const thw_dataset* d, int64_t capacity, double* out, int64_t* length);

THW_API void thw_dataset_free(thw_dataset* d);

#ifdef __cplusplus
}
#endif

#endif
