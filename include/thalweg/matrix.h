/* Constant matrices: dense, sparse, or an operator given by a callback. Indices start at 0. */
#ifndef THALWEG_MATRIX_H
#define THALWEG_MATRIX_H

#include <thalweg/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_matrix thw_matrix;

enum { THW_LAYOUT_COLUMN_MAJOR = 0, THW_LAYOUT_ROW_MAJOR = 1 };

/* Which entries are given. One triangle stands for the symmetric matrix; a nonzero in the other is refused. */
enum { THW_PART_FULL = 0, THW_PART_UPPER = 1, THW_PART_LOWER = 2 };

/* Writes out = A in, or A' in when `transposed` is 1. Returns a THW_CALLBACK_* code. */
typedef int32_t (*thw_product_fn)(void* user, int32_t transposed, int64_t in_count, const double* in, int64_t out_count,
                                  double* out);

/* `count` is rows * cols. */
THW_API int32_t thw_matrix_from_dense(int64_t rows, int64_t cols, int32_t layout, int32_t part, int64_t count,
                                      const double* values, thw_matrix** out);

/* Does not copy: `values` must stay unchanged for as long as anything made from the matrix exists. */
THW_API int32_t thw_matrix_borrow_dense(int64_t rows, int64_t cols, int32_t layout, int64_t count, const double* values,
                                        thw_matrix** out);

/* Sparse entries may come in any order, and repeats are summed. `starts` has cols + 1 entries for CSC and rows + 1
 * for CSR; the other arrays have `count`. */
THW_API int32_t thw_matrix_from_csc(int64_t rows, int64_t cols, int32_t part, int64_t count, const int64_t* starts,
                                    const int64_t* row_indices, const double* values, thw_matrix** out);
THW_API int32_t thw_matrix_from_csr(int64_t rows, int64_t cols, int32_t part, int64_t count, const int64_t* starts,
                                    const int64_t* col_indices, const double* values, thw_matrix** out);
THW_API int32_t thw_matrix_from_triplets(int64_t rows, int64_t cols, int32_t part, int64_t count,
                                         const int64_t* row_indices, const int64_t* col_indices, const double* values,
                                         thw_matrix** out);

THW_API int32_t thw_matrix_from_callback(int64_t rows, int64_t cols, thw_product_fn fn, void* user, thw_matrix** out);

/* Reads a Matrix Market file, plain or gzipped; "-" is standard input. The coordinate format gives a sparse matrix,
 * and the array format a dense one. */
THW_API int32_t thw_matrix_read_matrix_market(const char* path, thw_matrix** out);

/* Writes a dense matrix in the array format and any other in the coordinate format, as thw_file_write does. Reading
 * the file gives the same numbers. */
THW_API int32_t thw_matrix_write_matrix_market(const thw_matrix* m, const char* path);

/* Calls release(data) once this handle, and everything made from it after this call, is gone. After an error the
 * data is still the caller's. */
THW_API int32_t thw_matrix_attach(thw_matrix* m, void* data, thw_release_fn release);

THW_API int32_t thw_matrix_get_shape(const thw_matrix* m, int64_t* rows, int64_t* cols);

/* Writes all entries; `count` is rows * cols. */
THW_API int32_t thw_matrix_get_dense(const thw_matrix* m, int32_t layout, int64_t count, double* values);

/* Writes the number of nonzeros to `count`, and the nonzeros to arrays of `capacity` entries. To learn the number
 * alone, pass 0 and NULL arrays. */
THW_API int32_t thw_matrix_get_triplets(const thw_matrix* m, int64_t capacity, int64_t* row_indices,
                                        int64_t* col_indices, double* values, int64_t* count);

/* out = A in, or A' in when `transposed` is 1. The arrays must not overlap. */
THW_API int32_t thw_matrix_multiply(const thw_matrix* m, int32_t transposed, int64_t in_count, const double* in,
                                    int64_t out_count, double* out);

/* out = b - A x, summed in twice the precision unless A is an operator. `out` has `b_count` entries, and overlaps
 * neither input. */
THW_API int32_t thw_matrix_residual(const thw_matrix* m, int64_t x_count, const double* x, int64_t b_count,
                                    const double* b, double* out);

THW_API void thw_matrix_free(thw_matrix* m);

#ifdef __cplusplus
}
#endif

#endif
