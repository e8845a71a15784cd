#pragma once

#include "base/types.hpp"

namespace thw {

// A = U diag(singular_values) V', descending. With k = min(rows, cols), `u` is rows by k and `vt` is k by cols; all
// are column-major. Destroys `a`, and refuses one that is not finite.
void thin_svd(size_t rows, size_t cols, double* a, double* u, double* singular_values, double* vt);

}  // namespace thw
