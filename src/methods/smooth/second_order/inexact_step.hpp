// InexactStep approximately minimizes the model m(s) = g's + s'Hs / 2 within a radius and the bounds, by truncated
// conjugate gradients. It keeps the residual g + H s up to date, and no iteration increases the model.
//
// Steihaug, "The conjugate gradient method and trust regions in large scale optimization" (1983). With bounds, a
// projected gradient step comes first, and CG then works on faces: Lin and More, "Newton's method for large
// bound-constrained optimization problems" (1999).
#pragma once

#include "engine/smooth/curvature.hpp"
#include "methods/smooth/metric.hpp"
#include "methods/smooth/second_order/model_step.hpp"

namespace thw {

// Returns the options "forcing", "forcing_constant", "hessian_products" and "preconditioner".
std::vector<OptionSpec> inexact_step_options();

class InexactStep final : public ModelStep {
 public:
  InexactStep(Oracle& oracle, const Options& options);

  void prepare() override;
  // With an infinite radius, negative curvature ends the iteration where it is.
  Prediction solve(double radius, Buffer& step) override;
  double initial_radius() const override;

 private:
  void multiply(ConstVector v, Vector out);
  double inner(ConstVector u, ConstVector v) const { return oracle_.iterate()->inner(u, v); }
  double forcing() const;
  double mask_residual();
  bool conjugate_gradients(double radius, double target, size_t max_steps, Buffer& step);
  bool is_inside(const Buffer& step) const;
  bool search_projected(Buffer& step);

  Oracle& oracle_;
  Curvature curvature_;
  std::optional<Metric> metric_;
  std::string_view forcing_rule_;
  double forcing_constant_;
  // These are in the metric's variables.
  Buffer gradient_;
  Buffer residual_;  // g + H s
  Buffer search_;
  Buffer product_;
  Buffer unscaled_;
  // These exist only with bounds. They hold the bounds on the step, the mask of free variables, the masked residual,
  // and the state before a run of CG.
  Buffer lower_;
  Buffer upper_;
  Buffer free_;
  Buffer masked_;
  Buffer base_step_;
  Buffer base_residual_;
};

}  // namespace thw
