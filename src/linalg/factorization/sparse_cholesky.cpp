#include "linalg/factorization/sparse_cholesky.hpp"

#include "kernels/vector.hpp"

namespace thw {

bool SparseCholesky::factor(ConstVector values, double shift) {
  if (!std::isfinite(kernels::max_norm(values) + shift)) return false;
  if (!factor_) factor_ = make_cheaper_ldl(matrix_.pattern, order_);
  matrix_.set_hessian(values, shift);
  matrix_.values.dynamic.stops_on_failure = true;
  factor_->factor(matrix_.values, [](DenseBlock) {});
  // The pivots are checked here too, because the factorization takes an overflow for a positive pivot.
  for (size_t k = 0; k < order_.size(); ++k) {
    if (const double pivot = factor_->pivot(k); pivot > 0 && pivot < kInfinity) continue;
    failed_row_ = order_.node_at[k];
    return false;
  }
  return true;
}

void SparseCholesky::solve(Vector x) {
  const size_t n = order_.size();
  for (; n > 0 && x.size() >= 2 * n; x = x.subspan(2 * n)) factor_->solve_two(x.first(n), x.subspan(n, n));
  if (!x.empty()) factor_->solve(x);
}

Determinant SparseCholesky::determinant() const {
  Determinant product;
  for (size_t k = 0; k < order_.size(); ++k) product.multiply(factor_->pivot(k));
  return product;
}

}  // namespace thw
