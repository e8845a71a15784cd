#pragma once

#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Makes f(x) = log(sum of exp(Ax + offsets)). Empty offsets are zero.
FunctionPtr log_sum_exp(MatrixPtr matrix, ConstVector offsets);

}  // namespace thw
