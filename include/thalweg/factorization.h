/* Matrix factorizations. A handle serves one thread at a time, and no longer needs the matrix that it came from. */
#ifndef THALWEG_FACTORIZATION_H
#define THALWEG_FACTORIZATION_H

#include <thalweg/matrix.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_factorization thw_factorization;

/* `kind` is one of
 *   "cholesky", "sparse-cholesky"   symmetric positive definite
 *   "ldlt", "sparse-ldlt"           symmetric, with its inertia
 *   "symmetric-eigen"               symmetric
 *   "lu", "sparse-lu", "eigen"      square
 *   "qr", "sparse-qr", "svd"        any shape and rank
 * The kind decides between dense and sparse work, however `a` is stored. The two Cholesky kinds refuse a matrix that
 * is not positive definite, and they and the two LU kinds one that is singular to working precision, with
 * THW_ERROR_NUMERICAL. */
THW_API int32_t thw_factorization_create(const char* kind, const thw_matrix* a, thw_factorization** out);

/* Factors another matrix of the same shape. A sparse kind keeps its analysis if the pattern is the same. After
 * THW_ERROR_NUMERICAL the handle holds no factors until this call succeeds. */
THW_API int32_t thw_factorization_refactor(thw_factorization* f, const thw_matrix* a);

/* Solves A X = B for `columns` right-hand sides. B and X are column-major, and may be the same array; `b_count` is
 * rows * columns and `x_count` is cols * columns. "qr", "sparse-qr" and "svd" minimize |A x - b|. "eigen" does not
 * solve. */
THW_API int32_t thw_factorization_solve(thw_factorization* f, int64_t columns, int64_t b_count, const double* b,
                                        int64_t x_count, double* x);

/* What a factorization knows goes by name, and an unknown name is refused with those of its kind.
 *   int     "rows", "cols", "rank", "determinant_sign", "factor_entries", "analyses", and the inertia: "positive",
 *           "negative", "zero"
 *   double  "log_determinant" (of the magnitude), "condition"; and any int
 *   array   "l", "u", "q", "r", "permutation", "singular_values", "v", "pseudo_inverse", "eigenvalues",
 *           "eigenvectors", "eigenvalues_imaginary", "eigenvectors_imaginary"
 * Matrices are column-major, and arrays are written as by thw_result_get_array. */
THW_API int32_t thw_factorization_get_int(thw_factorization* f, const char* name, int64_t* out);
THW_API int32_t thw_factorization_get_double(thw_factorization* f, const char* name, double* out);
THW_API int32_t thw_factorization_get_array(thw_factorization* f, const char* name, int64_t capacity, double* out,
                                            int64_t* length);

/* The nearest matrix of at most this rank, from an "svd". */
THW_API int32_t thw_factorization_get_low_rank(thw_factorization* f, int64_t rank, thw_matrix** out);

THW_API void thw_factorization_free(thw_factorization* f);

#ifdef __cplusplus
}
#endif

#endif
