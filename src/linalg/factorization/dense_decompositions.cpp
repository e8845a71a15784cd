#include "linalg/factorization/dense_decompositions.hpp"

#include <cmath>
#include <vector>

#include "base/interrupts.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {
namespace {

// LAPACK does not block below this many columns either, and its threaded BLAS calls cost more than they save.
constexpr size_t kLapackColumns = 32;
// A factorization of more multiplications than this is done in panels of kPanel columns. Each is applied to strips of
// kStrip columns, with a check for interrupts between them.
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
  const bool is_long = static_cast<double>(rows * cols) * static_cast<double>(steps) > kLongWork;
  const size_t width = is_long ? kPanel : cols;
  Buffer tau(steps);
  for (size_t first = 0; first < steps; first += width) {
    const lapack_int height = lapack_size(rows - first);
    const size_t end = std::min(cols, first + width);
    double* const panel = a + first * rows + first;
    with_workspace([&](double* work, lapack_int length) {
      return LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, height, lapack_size(end - first), panel, lapack_stride(rows),
                                 tau.data(), work, length);
    });
    for (size_t left = end; left < cols; left += kStrip) {
      check_interrupts();
      with_workspace([&](double* work, lapack_int length) {
        return LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'T', height, lapack_size(std::min(kStrip, cols - left)),
                                   lapack_size(std::min(end, steps) - first), panel, lapack_stride(rows), tau.data(),
                                   a + left * rows + first, lapack_stride(rows), work, length);
      });
    }
  }
}

void thin_svd(size_t rows, size_t cols, double* a, double* u, double* singular_values, double* vt) {
  constexpr std::string_view kTask = "the singular value decomposition";
  const size_t k = std::min(rows, cols);
  if (k == 0) return;
  require_finite_operand({a, rows * cols}, kTask);
  // The size of the workspace must fit the integers of LAPACK, or dgesdd miscounts it.
  lapack_size(4 * k * k + 7 * k);
  check_time_for(16 * static_cast<double>(rows * cols) * static_cast<double>(k));
  std::vector<lapack_int> integers(8 * k);
  const lapack_int info = with_workspace([&](double* work, lapack_int length) {
    return LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', lapack_size(rows), lapack_size(cols), a, lapack_stride(rows),
                               singular_values, u, lapack_stride(rows), vt, lapack_stride(k), work, length,
                               integers.data());
  });
  require_convergence(info, kTask);
}

void symmetric_eigen(UpperTriangle a, Vector eigenvalues) {
  constexpr std::string_view kTask = "the eigendecomposition";
  if (a.order == 0) return;
  for (size_t j = 0; j < a.order; ++j) require_finite_operand({&a.at(0, j), j + 1}, kTask);
  // The size of the workspace must fit the integers of LAPACK, or dsyevd miscounts it.
  lapack_size(2 * a.order * a.order + 6 * a.order + 1);
  check_time_for(8 * std::pow(static_cast<double>(a.order), 3));
  std::vector<lapack_int> integers(3 + 5 * a.order);
  const lapack_int info = with_workspace([&](double* work, lapack_int length) {
    return LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', lapack_size(a.order), a.values, lapack_stride(a.stride),
                               eigenvalues.data(), work, length, integers.data(), lapack_size(integers.size()));
  });
  require_convergence(info, kTask);
}

}  // namespace thw
