// Each of these adds one user callback for derivatives to a function. The result keeps the other operations of `base`.
#pragma once

#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Writes `count` numbers that belong to the point x.
using ArrayCallback = int32_t (*)(void* user, int64_t n, const double* x, int64_t count, double* out);
using HessianProductCallback = int32_t (*)(void* user, int64_t n, const double* x, const double* v, double* out);
using ComplexGradientCallback = int32_t (*)(void* user, int64_t n, const double* x, double* gradient);

// The callback writes `part` of a column-major array.
FunctionPtr with_hessian(const FunctionPtr& base, Part part, ArrayCallback callback, void* user);
// The callback writes a value for each triplet.
FunctionPtr with_sparse_hessian(const FunctionPtr& base, Part part, std::span<const int64_t> rows,
                                std::span<const int64_t> cols, ArrayCallback callback, void* user);
FunctionPtr with_hessian_product(const FunctionPtr& base, HessianProductCallback callback, void* user);
FunctionPtr with_complex_gradient(const FunctionPtr& base, ComplexGradientCallback callback, void* user);

}  // namespace thw
