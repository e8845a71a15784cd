// A sparse factor of a positive semidefinite matrix, which may be singular.
#pragma once

#include "linalg/sparse_matrix.hpp"

namespace thw {

// Returns the rows of a matrix R with R'R = Q, about as many as the rank of Q. The indices within a row are not sorted.
// Each entry of R'R is within 1e-10 sqrt(Q_ii Q_jj) of that of Q. Q must have both triangles, and nothing is returned
// if it is not semidefinite to that accuracy.
std::optional<Compressed> semidefinite_root(const Compressed& q);

}  // namespace thw
