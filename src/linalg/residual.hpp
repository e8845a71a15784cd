#pragma once

#include "linalg/matrix.hpp"

namespace thw {

// out = b - A x, as if computed in twice the precision and then rounded. A plain product is wrong by about
// epsilon |A| |x|, which for an ill-conditioned matrix can be all of a small residual. An operator gives only that.
// `out` overlaps neither input.
void accurate_residual(const Matrix& matrix, ConstVector x, ConstVector b, Vector out);

}  // namespace thw
