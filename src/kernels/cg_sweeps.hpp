// A step of conjugate gradients with M = L D L' in two sweeps, where L has the pattern of A's lower triangle. Each
// sweep solves with a triangle of M and multiplies by the same triangle of A. The two share every index and branch and
// run in the halves of one register, so the product adds little to the time of the solve.
#pragma once

#include "kernels/krylov.hpp"

namespace thw::kernels {

struct SweepOperands {
  // Their values are pairs: an entry of L, then that of A.
  UnitTriangle lower;
  UnitTriangle upper;
  const double* inverse_pivots;
  const double* diagonal;  // of A
  double* unknowns;        // pairs: an entry of y = L^-1 r or of z = M^-1 r, then that of the direction p
  double* upper_product;   // of p with A's upper triangle and diagonal
};

// z = L'^-1 D^-1 y and p = z + beta p. Returns p'A p.
double sweep_backward(const SweepOperands& operands, double beta);

struct ResidualSquares {
  double plain;     // r'r
  double weighted;  // r'M^-1 r
};

// x += alpha p, r -= alpha A p and y = L^-1 r.
ResidualSquares sweep_forward(const SweepOperands& operands, double alpha, double* x, double* r);

}  // namespace thw::kernels
