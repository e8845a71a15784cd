// CgSweeps holds the data of conjugate gradients with an incomplete Cholesky preconditioner. The entries of the factor
// and of the matrix are interleaved, as the fused sweeps in kernels/krylov.hpp read them.
#pragma once

#include "base/huge_pages.hpp"
#include "kernels/krylov.hpp"
#include "linalg/factorization/incomplete_cholesky.hpp"

namespace thw {

class CgSweeps {
 public:
  // `factors` are those of `symmetric`, whose upper triangle is not read.
  CgSweeps(IncompleteCholesky::Factors factors, const Compressed& symmetric)
      : lower_(std::move(factors.lower)),
        adjacent_(2 * factors.adjacent.size()),
        inverse_pivots_(std::move(factors.inverse_pivots)),
        diagonal_(symmetric.lines()),
        unknowns_(2 * symmetric.lines()),
        upper_product_(symmetric.lines()) {
    std::vector<double> pairs;
    reserve_on_huge_pages(pairs, 2 * lower_.values.size());
    pairs.resize(2 * lower_.values.size());
    for (size_t i = 0; i < symmetric.lines(); ++i) {
      size_t given = symmetric.line(i).begin;
      for (auto [k, end] = lower_.line(i); k < end; ++k) {
        pairs[2 * k] = lower_.values[k];
        pairs[2 * k + 1] = symmetric.values[given++];
      }
      adjacent_[2 * i] = factors.adjacent[i];
      if (static_cast<size_t>(symmetric.indices[given]) < i) adjacent_[2 * i + 1] = symmetric.values[given++];
      diagonal_[i] = symmetric.values[given];
    }
    lower_.values = std::move(pairs);
    upper_ = transpose_pairs(lower_, symmetric.lines());
  }

  // Resets the direction to zero, and does the forward solve for the residual r.
  kernels::ResidualSquares begin(Vector x, Vector r) {
    unknowns_.fill(0);
    upper_product_.fill(0);
    return advance(0, x, r);
  }

  // Computes p = M^-1 r + beta p, and returns p'A p.
  double update_direction(double beta) { return kernels::sweep_backward(operands(), beta); }
  // Computes x += alpha p and r -= alpha A p.
  kernels::ResidualSquares advance(double alpha, Vector x, Vector r) {
    return kernels::sweep_forward(operands(), alpha, x.data(), r.data());
  }

  void copy_direction(Vector out) const {
    for (size_t i = 0; i < out.size(); ++i) out[i] = unknowns_[2 * i + 1];
  }

 private:
  kernels::SweepOperands operands() {
    return {.lower = {lower_.view(lower_.values.data()), adjacent_.data()},
            .upper = {upper_.view(upper_.values.data()), adjacent_.data() + 2},
            .inverse_pivots = inverse_pivots_.data(),
            .diagonal = diagonal_.data(),
            .unknowns = unknowns_.data(),
            .upper_product = upper_product_.data()};
  }

  Compressed lower_;
  Compressed upper_;
  Buffer adjacent_;
  Buffer inverse_pivots_;
  Buffer diagonal_;
  Buffer unknowns_;
  Buffer upper_product_;
};

}  // namespace thw
