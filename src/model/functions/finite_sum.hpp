// A finite sum is the mean of many terms, or an expectation, that a user's callback computes one batch at a time.
#pragma once

#include "model/functions/function.hpp"

namespace thw {

using BatchCallback = int32_t (*)(void* user, int64_t n, const double* x, int64_t count, const int64_t* indices,
                                  double* value, double* gradient);

// With `sampled` an index is the seed of a draw, and the function's own value is the mean over the first `terms` seeds.
FunctionPtr finite_sum(size_t dimension, size_t terms, bool sampled, BatchCallback callback, void* user);

}  // namespace thw
