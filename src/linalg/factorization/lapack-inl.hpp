// These helpers serve the callers of LAPACK, and only source files include them. The callers use the _work forms of
// LAPACKE, which never print.
#pragma once

#include <lapacke.h>

#include <algorithm>
#include <string_view>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {

inline lapack_int lapack_size(size_t size) {
  require(size <= static_cast<size_t>(std::numeric_limits<lapack_int>::max()), "a size of {} is too large for LAPACK",
          size);
  return static_cast<lapack_int>(size);
}

// LAPACK refuses a stride of 0, even for an empty array.
inline lapack_int lapack_stride(size_t stride) { return lapack_size(std::max<size_t>(stride, 1)); }

// Runs call(work, length) once to query the length of its workspace, and once with that workspace. Returns LAPACK's
// info.
template <class Call>
lapack_int with_workspace(const Call& call) {
  double wanted = 0;
  call(&wanted, -1);
  Buffer work(static_cast<size_t>(std::max(wanted, 1.0)));
  return call(work.data(), lapack_size(work.size()));
}

// LAPACK's iterative routines print when they meet a NaN.
inline void require_finite_operand(ConstVector values, std::string_view task) {
  if (!(kernels::max_norm(values) < kInfinity)) {
    fail(ErrorCode::kNumerical, "{} needs a matrix whose entries are all finite", task);
  }
}

inline void require_convergence(lapack_int info, std::string_view task) {
  if (info != 0) fail(ErrorCode::kNumerical, "{} did not converge", task);
}

}  // namespace thw
