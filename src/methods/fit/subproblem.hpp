// The fit on a working set: steps on the quadratic model of the loss, each with a line search on the true objective.
//
// Tseng and Yun, "A coordinate gradient descent method for nonsmooth separable minimization" (2009); Yuan, Ho and Lin,
// "An improved GLMNET for L1-regularized logistic regression" (2012).
#pragma once

#include "engine/composite/fit_dual.hpp"
#include "methods/fit/local_model.hpp"
#include "methods/fit/smooth_loss.hpp"

namespace thw::fit {

class Subproblem {
 public:
  // With `newton` each model is minimized well, and else by a few sweeps.
  Subproblem(const SmoothLoss& loss, bool newton);

  void set_columns(std::unique_ptr<LocalModel> columns, std::vector<CoordinateTerm> terms);

  // Moves x, which has the working set's coordinates, and the predictions with it. Returns whether it reached the
  // accuracy, which is a bound on each coordinate's violation.
  bool solve(double accuracy, Vector x, Vector predictions);
  // Whether one step on a formed Hessian gives any accuracy.
  bool has_exact_steps() const { return loss_.is_quadratic() && columns_->hessian() != nullptr; }
  // At the end of the last solve.
  ConstVector slopes() const { return slopes_; }

 private:
  bool search(Vector x, Vector predictions);

  const SmoothLoss& loss_;
  bool newton_;
  std::unique_ptr<LocalModel> columns_;
  std::vector<CoordinateTerm> terms_;
  bool has_curvatures_ = false;
  // This share of the loss's largest curvature is added to each sample's, after steps that had to be cut.
  double damping_ = 0;
  double value_ = 0;  // of the loss
  Buffer slopes_;
  Buffer curvatures_;
  Buffer model_curvatures_;
  Buffer change_;
  Buffer trial_;
  std::vector<double> gradient_;
  std::vector<double> diagonal_;
  std::vector<double> next_;
};

}  // namespace thw::fit
