#include "methods/smooth/limited_memory/saddle_system.hpp"

#include "kernels/products.hpp"

namespace thw {

bool SaddleSystem::factor_blocks() {
  if (factor_cholesky(triangle(e_)) < order_) return false;
  for (size_t j = 0; j < order_; ++j) {
    double* column = &g_[j * capacity_];
    solve_upper_transposed(triangle(e_), {column, order_});
    kernels::dot_lines(kernels::DenseLines{g_.data(), j + 1, order_, capacity_}, column, work_.data());
    for (size_t i = 0; i <= j; ++i) f_[j * capacity_ + i] += work_[i];
  }
  return factor_cholesky(triangle(f_)) == order_;
}

// With w = R^-T v:  U'U a = u + G'w,  R b = G a - w.
void SaddleSystem::solve(Vector x) {
  const Vector a = x.first(order_);
  const Vector b = x.subspan(capacity_, order_);
  const kernels::DenseLines g{g_.data(), order_, order_, capacity_};
  solve_upper_transposed(triangle(e_), b);
  kernels::dot_lines(g, b.data(), work_.data());
  for (size_t i = 0; i < order_; ++i) {
    a[i] += work_[i];
    b[i] = -b[i];
  }
  solve_upper_transposed(triangle(f_), a);
  solve_upper(triangle(f_), a);
  kernels::add_lines(g, a.data(), b.data());
  solve_upper(triangle(e_), b);
}

}  // namespace thw
