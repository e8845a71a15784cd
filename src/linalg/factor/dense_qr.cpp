#include "linalg/factor/dense_qr.hpp"

#include <cmath>

#include "linalg/factor/lapack-inl.hpp"

namespace thw {
namespace {

// LAPACK does not block below this many columns either, and its threaded BLAS calls cost more than they save.
constexpr size_t kLapackColumns = 32;

// Applies to all of `a` the reflection I - tau v v' that clears column j below the diagonal, with v[0] = 1.
void reflect(size_t rows, size_t cols, double* a, size_t j) {
  double& head = a[j * rows + j];
  const Vector tail(&head + 1, rows - j - 1);
  const double tail_norm = kernels::norm(tail);
  if (tail_norm == 0) return;
  const double diagonal = -std::copysign(std::hypot(head, tail_norm), head);
  const double tau = (diagonal - head) / diagonal;
  const double divisor = head - diagonal;
  for (double& entry : tail) entry /= divisor;
  head = diagonal;
  for (size_t k = j + 1; k < cols; ++k) {
    double& top = a[k * rows + j];
    const Vector rest(&top + 1, tail.size());
    const double weight = tau * (top + kernels::dot(tail, rest));
    top -= weight;
    kernels::add_scaled(rest, -weight, tail, rest);
  }
}

}  // namespace

void triangularize(size_t rows, size_t cols, double* a) {
  const size_t steps = std::min(rows, cols);
  if (steps < kLapackColumns) {
    for (size_t j = 0; j < steps; ++j) reflect(rows, cols, a, j);
    return;
  }
  Buffer tau(steps);
  with_work_space([&](double* work, lapack_int length) {
    return LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, lapack_size(rows), lapack_size(cols), a, lapack_stride(rows),
                               tau.data(), work, length);
  });
}

}  // namespace thw
