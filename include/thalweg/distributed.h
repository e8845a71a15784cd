/* Data that is spread over several processes. <thalweg/mpi.h> connects them by MPI, and a callback by anything else.
 *
 * A call marked "collective" must be made by every process, in the same order, and by one thread of each at a time. It
 * fails on all of them or on none, with the same message. */
#ifndef THALWEG_DISTRIBUTED_H
#define THALWEG_DISTRIBUTED_H

#include <thalweg/dataset.h>
#include <thalweg/function.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_communicator thw_communicator;

/* Replaces each of the `count` values by its sum over the processes, with the same bits on all. Returns 0, or else has
 * failed, and is not called again. Its own failure is the one thing that cannot be passed on to the others. */
typedef int32_t (*thw_all_reduce_fn)(void* user, int64_t count, double* values);

/* This process is number `rank`, from 0, of `size`. Unless it is NULL, release(user) is called once this handle and
 * everything made from it is gone. After an error `user` is still the caller's. */
THW_API int32_t thw_communicator_from_callback(int64_t rank, int64_t size, thw_all_reduce_fn fn, void* user,
                                               thw_release_fn release, thw_communicator** out);

THW_API void thw_communicator_free(thw_communicator* c);

/* Collective. The sum over the processes of weight * part(x), in n variables. A part that is NULL or has weight 0 is
 * empty. The sum offers the gradient, Hessian products, diagonal and dense Hessian that all other parts offer.
 * Evaluating it is collective, and so is a solve or a step of a run, for which the rest of the problem, the start, the
 * method and its options must be the same everywhere. It can be an objective, but no piece of another function. */
THW_API int32_t thw_function_distributed_sum(const thw_communicator* c, int64_t n, const thw_function* part,
                                             double weight, thw_function** out);

/* Collective. The distributed sums that equal thw_function_linear_model and thw_function_huber_model on the rows of all
 * processes. A process may have no rows, or lack some classes, but the matrices must have the same columns. */
THW_API int32_t thw_function_distributed_linear_model(const thw_communicator* c, const char* loss,
                                                      const thw_matrix* features, int64_t rows, const double* labels,
                                                      const double* weights, double l2, int32_t intercept,
                                                      thw_function** out);
THW_API int32_t thw_function_distributed_huber_model(const thw_communicator* c, double delta,
                                                     const thw_matrix* features, int64_t rows, const double* labels,
                                                     const double* weights, double l2, int32_t intercept,
                                                     thw_function** out);

/* Collective. This process's part of a LIBSVM file, which may be empty, with the columns of the whole. Of a plain file
 * it reads only its own range of bytes. A gzipped or UTF-16 one is decoded by all, and each keeps every size-th line.
 */
THW_API int32_t thw_dataset_read_libsvm_part(const thw_communicator* c, const char* path, int64_t first_index,
                                             thw_dataset** out);

#ifdef __cplusplus
}
#endif

#endif
