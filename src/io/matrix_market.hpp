// These read and write real matrices in the Matrix Market exchange format.
#pragma once

#include <string>

#include "linalg/matrix.hpp"

namespace thw {

// The coordinate format gives a sparse matrix, and the array format a dense one.
MatrixPtr read_matrix_market(const std::string& path);

// Writes a dense matrix as an array and any other by coordinates, with one triangle if it is exactly symmetric.
void write_matrix_market(const MatrixPtr& matrix, const std::string& path);

}  // namespace thw
