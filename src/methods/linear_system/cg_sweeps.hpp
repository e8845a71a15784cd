// The data of conjugate gradients with an incomplete Cholesky factor, laid out for kernels/cg_sweeps.hpp.
#pragma once

#include "kernels/cg_sweeps.hpp"
#include "linalg/factorization/incomplete_cholesky.hpp"

namespace thw {

class CgSweeps {
 public:
  // `factors` are those of `symmetric`, whose upper triangle is not read.
  CgSweeps(IncompleteCholesky::Factors factors, const Compressed& symmetric);

  // Forgets the direction, and solves for the residual r.
  kernels::ResidualSquares begin(Vector x, Vector r);
  // p = M^-1 r + beta p. Returns p'A p.
  double turn(double beta) { return kernels::sweep_backward(operands(), beta); }
  // x += alpha p and r -= alpha A p.
  kernels::ResidualSquares advance(double alpha, Vector x, Vector r) {
    return kernels::sweep_forward(operands(), alpha, x.data(), r.data());
  }
  void copy_direction(Vector out) const;

 private:
  kernels::SweepOperands operands();

  Compressed lower_;
  Compressed upper_;
  Buffer adjacent_;
  Buffer inverse_pivots_;
  Buffer diagonal_;
  Buffer unknowns_;
  Buffer upper_product_;
};

}  // namespace thw
