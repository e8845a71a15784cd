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

/* Reads a table of numbers, whose label may also be text; docs/program.md has the forms. `label` is a column's name, or
 * its number from 1; with NULL it is the last. If `count` is not 0, only the columns that `features` names are taken,
 * in that order, and the label's column may be missing, which leaves no labels. */
THW_API int32_t thw_dataset_read_csv(const char* path, const char* label, int64_t count, const char* const* features,
                                     thw_dataset** out);

/* `kind` is "features", "label" or "classes". Only a table has names; one without a header names its columns by their
 * numbers. Labels that were text are places among the classes, which are sorted. A name lasts as long as the handle. */
THW_API int32_t thw_dataset_get_name_count(const thw_dataset* d, const char* kind, int64_t* out);
THW_API int32_t thw_dataset_get_name(const thw_dataset* d, const char* kind, int64_t position, const char** out);

/* A new handle to the features, a row for each sample. Nothing is copied. */
THW_API int32_t thw_dataset_get_features(const thw_dataset* d, thw_matrix** out);

/* Works as thw_result_get_array does. */
THW_API int32_t thw_dataset_get_labels(const thw_dataset* d, int64_t capacity, double* out, int64_t* length);

THW_API void thw_dataset_free(thw_dataset* d);

#ifdef __cplusplus
}
#endif

#endif
