// The duality gap of a linear model with a regularizer.
//
// The slopes of the losses at x, with their mean taken out if there is an intercept, are shrunk until the regularizer's
// conjugate is finite at the gradient that they give. That is a feasible point of the dual.
#pragma once

#include <memory>

#include "base/workers.hpp"
#include "model/view.hpp"

namespace thw {

class FitGap {
 public:
  // Null unless the objective is a linear model and the gap is sure to vanish at the optimum. The problem and the
  // workers outlive it.
  static std::unique_ptr<FitGap> of(const View& problem, Workers& workers);

  virtual ~FitGap() = default;

  // A proven bound on the objective at x less its least value. It costs as much as a gradient.
  virtual double at(ConstVector x) = 0;
};

}  // namespace thw
