// The fused passes of preconditioned Krylov methods, on one thread. Outputs overlap no other operand.
#pragma once

#include "kernels/products.hpp"

namespace thw::kernels {

// x += alpha p and r -= alpha q. Returns the new r'r.
double advance(double alpha, ConstVector p, ConstVector q, Vector x, Vector r);

// z_i = weights_i r_i. Returns r'z.
double weigh(ConstVector weights, ConstVector r, Vector z);

// A triangular matrix with a unit diagonal, by rows. The entry next to the diagonal is kept apart, so that the unknown
// it multiplies, which every row must wait for, stays in a register.
struct UnitTriangle {
  SparseLines distant;
  const double* adjacent;
};

// y = L^-1 r
void substitute_forward(const UnitTriangle& lower, const double* r, double* y);

// y = U^-1 diag(weights) y. Returns y' diag(weights) y of the y that was given.
double substitute_backward(const UnitTriangle& upper, const double* weights, double* y);

}  // namespace thw::kernels
