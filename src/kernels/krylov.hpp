// These are the fused passes of preconditioned Krylov methods, on one thread. An output must overlap no other operand.
#pragma once

#include "kernels/products.hpp"

namespace thw::kernels {

// Computes x += alpha p and r -= alpha q, and returns the new r'r.
double advance(double alpha, ConstVector p, ConstVector q, Vector x, Vector r);

// Computes z_i = weights_i r_i, and returns r'z.
double weigh(ConstVector weights, ConstVector r, Vector z);

// This is a triangular matrix with a unit diagonal, stored by rows. The entry next to the diagonal is kept apart, so
// that the unknown that it multiplies, which every row must wait for, stays in a register.
struct UnitTriangle {
  SparseLines distant;
  const double* adjacent;
};

// Computes y = L^-1 r.
void substitute_forward(const UnitTriangle& lower, const double* r, double* y);

// Computes y = U^-1 diag(weights) y, and returns y' diag(weights) y for the y that was given.
double substitute_backward(const UnitTriangle& upper, const double* weights, double* y);

// The two sweeps below make one step of conjugate gradients with the preconditioner M = L D L', where L has the pattern
// of A's lower triangle. Each sweep solves with a triangle of M and multiplies by the same triangle of A. The two
// operations share every index and branch, and run in the two halves of one register, so the product adds little to the
// time of the solve.
struct SweepOperands {
  // The values of both triangles are pairs: an entry of L is followed by that of A.
  UnitTriangle lower;
  UnitTriangle upper;
  const double* inverse_pivots;
  // This is the diagonal of A.
  const double* diagonal;
  // These are pairs too: an entry of y = L^-1 r or of z = M^-1 r is followed by that of the direction p.
  double* unknowns;
  // This is the product of A's upper triangle and diagonal with p.
  double* upper_product;
};

// Computes z = L'^-1 D^-1 y and p = z + beta p, and returns p'A p.
double sweep_backward(const SweepOperands& operands, double beta);

struct ResidualSquares {
  // These are r'r and r'M^-1 r.
  double plain;
  double weighted;
};

// Computes x += alpha p, r -= alpha A p and y = L^-1 r.
ResidualSquares sweep_forward(const SweepOperands& operands, double alpha, double* x, double* r);

}  // namespace thw::kernels
