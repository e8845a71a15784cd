#include "linalg/factorization/dense_qr.hpp"

#include <cmath>

#include "base/interrupts.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {
namespace {

// LAPACK does not block below this many columns either, and its threaded BLAS calls cost more than they save.
constexpr size_t kLapackColumns = 32;
constexpr double kLongWork = 2e9;
constexpr size_t kPanel = 64;
constexpr size_t kStrip = 2048;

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
  // A long factorization goes by panels, between which an interrupt is noticed.
  const bool is_long = static_cast<double>(rows * cols) * static_cast<double>(steps) > kLongWork;
  const size_t width = is_long ? kPanel : cols;
  Buffer tau(steps);
  for (size_t first = 0; first < steps; first += width) {
    const lapack_int height = lapack_size(rows - first);
    const size_t end = std::min(cols, first + width);
    double* const panel = a + first * rows + first;
    with_work_space([&](double* work, lapack_int length) {
      return LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, height, lapack_size(end - first), panel, lapack_stride(rows),
                                 tau.data(), work, length);
    });
    for (size_t left = end; left < cols; left += kStrip) {
      check_interrupts();
      with_work_space([&](double* work, lapack_int length) {
        return LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'T', height, lapack_size(std::min(kStrip, cols - left)),
                                   lapack_size(std::min(end, steps) - first), panel, lapack_stride(rows), tau.data(),
                                   a + left * rows + first, lapack_stride(rows), work, length);
      });
    }
  }
}

}  // namespace thw
