// The handles that more than one file opens.
#pragma once

#include <thalweg/matrix.h>

#include "boundary.hpp"
#include "engine/result.hpp"
#include "linalg/matrix.hpp"
#include "model/problem.hpp"

struct thw_matrix {
  thw::MatrixPtr matrix;
};

struct thw_function {
  thw::FunctionPtr function;
};

struct thw_problem {
  thw::Problem problem;
};

// Owns its fields, or views the driver's while a progress callback runs.
struct thw_result {
  thw::Result owned;
  const thw::Result* viewed = nullptr;

  const thw::Result& fields() const { return viewed != nullptr ? *viewed : owned; }
};

namespace thw::capi {

inline Part part_of(int32_t code) {
  require(code >= THW_PART_FULL && code <= THW_PART_LOWER, "part {} is none of the THW_PART_* constants", code);
  return Part{code};
}

inline ConstVector point_of(const Function& function, int64_t n, const double* x) {
  require_length(n, function.dimension(), "n", "the function");
  const ConstVector point = array(x, n, "x");
  require_finite(point, "x");
  return point;
}

}  // namespace thw::capi
