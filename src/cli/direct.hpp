// This solves A x = b by a factorization that suits A, and judges the result by the residual recomputed from A and b.
#pragma once

#include <thalweg/cpp/matrix.hpp>

#include "cli/report.hpp"

namespace thalweg::cli {

// The answer has the keys of a solver's result.
Json solve_directly(const Matrix& a, Values b, bool symmetric, double tolerance);

}  // namespace thalweg::cli
