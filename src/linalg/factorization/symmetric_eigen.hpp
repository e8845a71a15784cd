#pragma once

#include "linalg/triangular.hpp"

namespace thw {

// A = V diag(eigenvalues) V', ascending. The columns of V overwrite the whole square array of `a`. Refuses a matrix
// that is not finite.
void symmetric_eigen(UpperTriangle a, Vector eigenvalues);

}  // namespace thw
