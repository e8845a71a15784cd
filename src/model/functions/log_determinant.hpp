#pragma once

#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Makes f(x) = linear'x - log det X, where X is the symmetric part of the square matrix whose entries, by columns, are
// constant + map x. The domain is where X is positive definite. A null map is the identity, and empty vectors are zero.
FunctionPtr log_determinant(size_t order, MatrixPtr map, ConstVector constant, ConstVector linear);

}  // namespace thw
