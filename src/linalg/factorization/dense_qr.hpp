#pragma once

#include "base/types.hpp"

namespace thw {

// A = QR by Householder reflections without pivoting, in place on a column-major array of any shape. R is left in
// the upper triangle, and the reflections below it.
void triangularize(size_t rows, size_t cols, double* a);

}  // namespace thw
