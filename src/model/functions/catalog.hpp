// These functions make the objectives that are known to the rest of the library only as a Function.
#pragma once

#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"
#include "model/functions/samples.hpp"

namespace thw {

// Makes f(x) = linear'x - log det X, where X is the symmetric part of the square matrix whose entries, by columns, are
// constant + map x. The domain is where X is positive definite. A null map is the identity, and empty vectors are zero.
FunctionPtr log_determinant(size_t order, MatrixPtr map, ConstVector constant, ConstVector linear);

// Makes f(x) = log(sum of exp(Ax + offsets)). Empty offsets are zero.
FunctionPtr log_sum_exp(const MatrixPtr& matrix, ConstVector offsets);

// Makes a multinomial logistic regression over the K distinct labels, in increasing order. With z = W a + b the loss is
// log(sum of exp(z_k)) - z_label. The variables are W, a K by d matrix stored by columns, followed by b.
FunctionPtr softmax_model(Samples samples, double l2, bool intercept);
// Makes the same model over the given classes, in increasing order. Some of them may have no samples.
FunctionPtr softmax_model(Samples samples, const std::vector<double>& labels, double l2, bool intercept);

using PopulationCallback = int32_t (*)(void* user, int64_t n, int64_t count, const double* points, double* values);

// Makes a function that evaluates many points in one call. Without a callback, its values come only through ask and
// tell.
FunctionPtr population_function(size_t n, PopulationCallback callback, void* user);

using BatchCallback = int32_t (*)(void* user, int64_t n, const double* x, int64_t count, const int64_t* indices,
                                  double* value, double* gradient);

// Makes the mean of many terms, or an expectation, that a user's callback computes one batch at a time.
// With `sampled` an index is the seed of a draw, and the function's own value is the mean over the first `terms` seeds.
FunctionPtr finite_sum(size_t dimension, size_t terms, bool sampled, BatchCallback callback, void* user);

}  // namespace thw
