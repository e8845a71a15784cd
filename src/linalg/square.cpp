#include "linalg/square.hpp"

#include <cmath>

#include "linalg/factorization/lapack-inl.hpp"

namespace thw {

Square::Square(size_t order) : DenseBlock{nullptr, order, order, order}, storage_(checked_product(order, order)) {
  values = storage_.data();
}

void Square::set_identity() {
  storage_.fill(0);
  for (size_t j = 0; j < cols; ++j) at(j, j) = 1;
}

void symmetrize(DenseBlock a) {
  for (size_t j = 0; j < a.cols; ++j) {
    for (size_t i = 0; i < j; ++i) a.at(i, j) = a.at(j, i) = a.at(i, j) / 2 + a.at(j, i) / 2;
  }
}

double asymmetry(DenseBlock a) {
  double worst = 0;
  for (size_t j = 0; j < a.cols; ++j) {
    for (size_t i = 0; i < j; ++i) worst = std::max(worst, std::abs(a.at(i, j) - a.at(j, i)));
  }
  return worst;
}

bool CholeskyRoot::factor(DenseBlock a) {
  for (size_t j = 0; j < a.cols; ++j) std::copy_n(&a.at(0, j), j + 1, &factor_.at(0, j));
  if (factor_cholesky(factor_.upper()) < a.cols) return false;
  inverse_.assign(factor_.entries());
  LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', lapack_size(a.cols), inverse_.values, lapack_stride(a.cols));
  return kernels::max_norm(inverse_.entries()) < kInfinity;
}

double CholeskyRoot::squared_norm() const { return kernels::dot(factor_.entries(), factor_.entries()); }
double CholeskyRoot::squared_inverse_norm() const { return kernels::dot(inverse_.entries(), inverse_.entries()); }

}  // namespace thw
