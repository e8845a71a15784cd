/* Riemannian manifolds. Any number of threads may use one at the same time.
 *
 * A point is an array of n numbers, and a matrix its entries in column-major order. A tangent vector is a velocity of
 * those entries. Objectives give their Euclidean gradients and Hessian products, which the library converts. */
#ifndef THALWEG_MANIFOLD_H
#define THALWEG_MANIFOLD_H

#include <thalweg/problem.h>
#include <thalweg/result.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_manifold thw_manifold;

/* Matrices X of this shape; a vector has one column.
 *   "euclidean"          all of them
 *   "sphere"             the squares of all entries add up to 1
 *   "oblique"            each column is a unit vector
 *   "stiefel"            X'X = I, with the polar retraction; "stiefel-qr" has that of the QR factorization
 *   "grassmann"          X'X = I, and X stands for the span of its columns, on which alone the objective may depend
 *   "rotations"          square, X'X = I, and the determinant is 1
 *   "positive-definite"  square and symmetric, with the metric tr(X^-1 U X^-1 V) */
THW_API int32_t thw_manifold_create(const char* name, int64_t rows, int64_t cols, thw_manifold** out);

/* Matrices L R' of this shape and rank. A point is L, rows by rank, and then R, cols by rank. The objective may depend
 * on their product alone, and gives its derivatives by L and R. */
THW_API int32_t thw_manifold_fixed_rank(int64_t rows, int64_t cols, int64_t rank, thw_manifold** out);

/* A point is those of the factors, one after another. */
THW_API int32_t thw_manifold_product(int64_t count, const thw_manifold* const* factors, thw_manifold** out);

/* The callbacks of a user's manifold, at the point x. They return the codes of thw_objective_fn. A retraction or a
 * projection may return 1, for a step that is too long or an array that has no nearest point. */
typedef int32_t (*thw_tangent_map_fn)(void* user, int64_t n, const double* x, const double* v, double* out);
typedef int32_t (*thw_nearest_point_fn)(void* user, int64_t n, const double* y, double* out);
typedef int32_t (*thw_inner_fn)(void* user, int64_t n, const double* x, const double* u, const double* v, double* out);
typedef int32_t (*thw_transport_fn)(void* user, int64_t n, const double* x, const double* y, const double* v,
                                    double* out);
typedef int32_t (*thw_hessian_conversion_fn)(void* user, int64_t n, const double* x, const double* gradient,
                                             const double* v, const double* product, double* out);

/* Each callback does what the call of its name below does. The first two are needed, and the others may be NULL.
 *   project            without it a solve needs a start, which is retracted by zero
 *   inner, gradient    both or neither; without them the metric is the dot product
 *   transport          without it, project_tangent at y
 *   hessian            without it, differences of the converted gradient along the retraction */
THW_API int32_t thw_manifold_from_callbacks(int64_t n, thw_tangent_map_fn project_tangent, thw_tangent_map_fn retract,
                                            thw_nearest_point_fn project, thw_inner_fn inner,
                                            thw_tangent_map_fn gradient, thw_transport_fn transport,
                                            thw_hessian_conversion_fn hessian, void* user, thw_manifold** out);

/* Calls release(data) once the manifold, and all that was made from it since, is gone. */
THW_API int32_t thw_manifold_attach(thw_manifold* manifold, void* data, thw_release_fn release);

/* The length n of a point, and the dimension of a tangent space, which is -1 for a user's manifold. */
THW_API int32_t thw_manifold_get_dimension(const thw_manifold* manifold, int64_t* out);
THW_API int32_t thw_manifold_get_tangent_dimension(const thw_manifold* manifold, int64_t* out);

/* The largest error in the manifold's equations; INFINITY for a matrix that is not definite or lacks its rank. */
THW_API int32_t thw_manifold_violation(const thw_manifold* manifold, int64_t n, const double* x, double* out);
/* The nearest point. An array that has none, such as a zero vector, is refused with the reason. */
THW_API int32_t thw_manifold_project(const thw_manifold* manifold, int64_t n, const double* y, double* out);
THW_API int32_t thw_manifold_random_point(const thw_manifold* manifold, int64_t seed, int64_t n, double* out);

/* The remaining calls refuse a point whose violation is above 1e-8. `out` may be one of their inputs. */

/* The tangent vector that is nearest to v in the metric. */
THW_API int32_t thw_manifold_project_tangent(const thw_manifold* manifold, int64_t n, const double* x, const double* v,
                                             double* out);
/* Of length 1 in the metric. */
THW_API int32_t thw_manifold_random_tangent(const thw_manifold* manifold, int64_t seed, int64_t n, const double* x,
                                            double* out);
THW_API int32_t thw_manifold_inner(const thw_manifold* manifold, int64_t n, const double* x, const double* u,
                                   const double* v, double* out);
/* The point that the tangent vector v leads to. */
THW_API int32_t thw_manifold_retract(const thw_manifold* manifold, int64_t n, const double* x, const double* v,
                                     double* out);
/* Carries a tangent vector at x to the point y. */
THW_API int32_t thw_manifold_transport(const thw_manifold* manifold, int64_t n, const double* x, const double* y,
                                       const double* v, double* out);
/* The Riemannian gradient, from the Euclidean one. */
THW_API int32_t thw_manifold_gradient(const thw_manifold* manifold, int64_t n, const double* x, const double* gradient,
                                      double* out);
/* The Riemannian Hessian times the tangent vector v, from the Euclidean gradient and Hessian product. */
THW_API int32_t thw_manifold_hessian(const thw_manifold* manifold, int64_t n, const double* x, const double* gradient,
                                     const double* v, const double* product, double* out);

/* thw_function_check_derivative for "gradient" or "hessian", along the manifold: f is called at its points only. An
 * entry is that of the Riemannian derivative. The check of the gradient also fails if f differs between arrays of one
 * point. */
THW_API int32_t thw_manifold_check_derivative(const thw_manifold* manifold, const thw_function* f,
                                              const char* derivative, int64_t n, const double* x, thw_result** out);

/* x must lie on this manifold; NULL removes it. A start is projected on it, and a NULL start is a random point. */
THW_API int32_t thw_problem_set_manifold(thw_problem* p, const thw_manifold* manifold);

THW_API void thw_manifold_free(thw_manifold* manifold);

#ifdef __cplusplus
}
#endif

#endif
