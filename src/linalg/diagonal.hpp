#pragma once

#include "linalg/matrix.hpp"

namespace thw {

// For a square matrix.
void copy_diagonal(const Matrix& matrix, Vector out);

// Whether each diagonal entry is positive and, up to rounding, at least the sum of the other magnitudes in its row.
// By Gershgorin's theorem a symmetric matrix then has no negative eigenvalue. False for an operator.
bool is_diagonally_dominant(const Matrix& matrix);

}  // namespace thw
