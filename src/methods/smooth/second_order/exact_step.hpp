// The global minimizer of g's + s'Hs / 2 in a ball, from the eigenvectors of H. It is s = -(H + shift I)^-1 g for the
// least shift >= max(0, -lowest eigenvalue) that fits, plus, in the hard case, a part along the lowest eigenvector.
//
// More and Sorensen, "Computing a trust region step" (1983).
#pragma once

#include "engine/smooth/curvature.hpp"
#include "methods/smooth/second_order/model_step.hpp"

namespace thw {

class ExactStep final : public ModelStep {
 public:
  explicit ExactStep(Oracle& oracle);

  void prepare() override;
  Prediction solve(double radius, Buffer& step) override;
  double natural_radius() const override;

  // Beyond the Hessian's own error.
  bool has_negative_curvature() const;

 private:
  double solve_shifted(double excess);

  Oracle& oracle_;
  Curvature curvature_;
  Buffer vectors_;
  Buffer eigenvalues_;
  // The gradient and the step in the basis of eigenvectors.
  Buffer gradient_;
  Buffer parts_;
};

}  // namespace thw
