// The handles that more than one file opens.
#pragma once

#include <thalweg/matrix.h>

#include "boundary.hpp"
#include "engine/result.hpp"
#include "linalg/matrix.hpp"
#include "linalg/sparse_pattern.hpp"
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

inline TripletPattern jacobian_pattern_of(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                          const int64_t* col_indices) {
  require(count != 0, "the Jacobian's pattern has no entries");
  return {size(m, "m"),
          size(n, "n"),
          false,
          Part::kFull,
          array(row_indices, count, "row_indices"),
          array(col_indices, count, "col_indices")};
}

inline ConstVector point_of(const Function& function, int64_t n, const double* x) {
  require_length(n, function.dimension(), "n", "the function");
  const ConstVector point = array(x, n, "x");
  require_finite(point, "x");
  return point;
}

}  // namespace thw::capi
