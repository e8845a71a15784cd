// Whether a linear map J is the derivative of F at x, and if not, where it errs.
#pragma once

#include "kernels/finite_differences.hpp"

namespace thw {

struct TaylorVerdict {
  bool passed = true;
  // The slope of log |F(x + hv) - F(x) - h J v| against log h.
  double order = kNaN;
  size_t row = 0;
  size_t column = 0;
  double given = 0;
  double estimated = 0;
};

using LinearMap = FunctionRef<void(ConstVector v, Vector out)>;

// `map` writes F(point), and is false outside its domain. `derivative` writes J v.
TaylorVerdict taylor_check(ConstVector x, size_t outputs, kernels::VectorFunction map, LinearMap derivative);

}  // namespace thw
