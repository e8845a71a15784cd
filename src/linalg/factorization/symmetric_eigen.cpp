#include "linalg/factorization/symmetric_eigen.hpp"

#include <vector>

#include "base/interrupts.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {

void symmetric_eigen(UpperTriangle a, Vector eigenvalues) {
  constexpr std::string_view kTask = "the eigendecomposition";
  if (a.order == 0) return;
  for (size_t j = 0; j < a.order; ++j) require_finite_operand({&a.at(0, j), j + 1}, kTask);
  // dsyevd counts its work space in its own integers.
  lapack_size(2 * a.order * a.order + 6 * a.order + 1);
  check_time_for(8 * std::pow(static_cast<double>(a.order), 3));
  std::vector<lapack_int> integers(3 + 5 * a.order);
  const lapack_int info = with_work_space([&](double* work, lapack_int length) {
    return LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', lapack_size(a.order), a.values, lapack_stride(a.stride),
                               eigenvalues.data(), work, length, integers.data(), lapack_size(integers.size()));
  });
  require_convergence(info, kTask);
}

}  // namespace thw
