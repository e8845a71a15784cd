// The handles that more than one file opens.
#pragma once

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
