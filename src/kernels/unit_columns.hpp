// These loops work on the columns of an array that has `length` rows, for points whose columns are unit vectors.
#pragma once

#include "base/types.hpp"

namespace thw::kernels {

// Each column of `out` becomes that of x + step v, times the factor that makes it a unit vector. Returns false if a
// column has no such factor.
bool step_and_normalize(size_t length, ConstVector x, double step, ConstVector v, Vector out, Vector factors);

// Computes out_j = v_j - (x_j'v_j) x_j, where `out` may be `v`. The inner products go to `overlaps` unless that is
// empty.
void reject_columns(size_t length, ConstVector x, ConstVector v, Vector out, Vector overlaps);

// Computes out_j = factors_j v_j.
void scale_columns(size_t length, ConstVector factors, ConstVector v, Vector out);

// Computes out_j -= factors_j v_j.
void subtract_scaled_columns(size_t length, ConstVector factors, ConstVector v, Vector out);

}  // namespace thw::kernels
