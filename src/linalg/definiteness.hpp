// These routines tell how far a symmetric matrix is from being positive semidefinite.
#pragma once

#include "linalg/dense_block.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

// Returns whether sign * Q, scaled to a unit diagonal, becomes positive semidefinite when each diagonal entry grows by
// `relative` times the sum of the magnitudes in its row. That covers any relative change of the entries by that much. Q
// has both triangles.
bool is_nearly_semidefinite(const Compressed& q, double sign, double relative);

// This estimates the least eigenvalue from above by the Lanczos iteration. The estimate is good to about a percent of
// max(|eigenvalue|, 1/2).
class LeastEigenvalue {
 public:
  double operator()(UpperTriangle a);

 private:
  double least_of_tridiagonal(double above) const;

  std::vector<double> vectors_;
  std::vector<double> diagonal_;
  std::vector<double> off_diagonal_;
};

}  // namespace thw
