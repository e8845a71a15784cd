// The Taylor check tests whether a linear map J is the derivative of F at x, and if not, finds the entry where it errs
// most. It compares J with extrapolated central differences of several step lengths.
#pragma once

#include "kernels/finite_differences.hpp"

namespace thw {

struct TaylorVerdict {
  bool passed = true;
  // The order is the slope of log |F(x + hv) - F(x) - h J v| against log h, which is 2 for a correct J.
  double order = kNaN;
  size_t row = 0;
  size_t column = 0;
  double given = 0;
  double estimated = 0;
};

using LinearMap = FunctionRef<void(ConstVector v, Vector out)>;

// `map` is F, and `derivative` writes J v.
TaylorVerdict taylor_check(ConstVector x, size_t outputs, kernels::VectorFunction map, LinearMap derivative);

}  // namespace thw
