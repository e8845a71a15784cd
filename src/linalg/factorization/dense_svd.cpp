#include "linalg/factorization/dense_svd.hpp"

#include <vector>

#include "base/interrupts.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {

void thin_svd(size_t rows, size_t cols, double* a, double* u, double* singular_values, double* vt) {
  constexpr std::string_view kTask = "the singular value decomposition";
  const size_t k = std::min(rows, cols);
  if (k == 0) return;
  require_finite_operand({a, rows * cols}, kTask);
  // dgesdd counts its work space in its own integers.
  lapack_size(4 * k * k + 7 * k);
  check_time_for(16 * static_cast<double>(rows * cols) * static_cast<double>(k));
  std::vector<lapack_int> integers(8 * k);
  const lapack_int info = with_work_space([&](double* work, lapack_int length) {
    return LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', lapack_size(rows), lapack_size(cols), a, lapack_stride(rows),
                               singular_values, u, lapack_stride(rows), vt, lapack_stride(k), work, length,
                               integers.data());
  });
  require_convergence(info, kTask);
}

}  // namespace thw
