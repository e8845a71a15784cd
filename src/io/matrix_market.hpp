// The Matrix Market exchange format, for real matrices.
#pragma once

#include <string>

#include "linalg/matrix.hpp"

namespace thw {

// Sparse from the coordinate format, and dense from the array format.
MatrixPtr read_matrix_market(const std::string& path);

// A dense matrix as an array and any other by coordinates, with one triangle if it is exactly symmetric.
void write_matrix_market(const MatrixPtr& matrix, const std::string& path);

}  // namespace thw
