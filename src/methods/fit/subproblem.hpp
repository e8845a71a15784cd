// A Subproblem is the fit restricted to a working set. Each step minimizes a quadratic model of the loss plus the
// penalty, and then searches along the result on the true objective. The predictions always belong to the current x.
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
  // With `newton` each model is minimized accurately, and otherwise by a few sweeps.
  Subproblem(const SmoothLoss& loss, bool newton);

  void set_columns(std::unique_ptr<LocalModel> columns, std::vector<CoordinateTerm> terms);

  // Updates x, which holds the coordinates of the working set, and the predictions. Returns whether every coordinate's
  // optimality violation is at most `accuracy`.
  bool solve(double accuracy, Vector x, Vector predictions);
  // Returns whether one step reaches any accuracy, as it does for a quadratic loss with a formed Hessian.
  bool has_exact_steps() const { return loss_.is_quadratic() && columns_->hessian() != nullptr; }
  // Returns the slopes of the losses at the end of the last solve.
  ConstVector slopes() const { return slopes_; }

 private:
  bool search(Vector x, Vector predictions);

  const SmoothLoss& loss_;
  bool newton_;
  std::unique_ptr<LocalModel> columns_;
  std::vector<CoordinateTerm> terms_;
  bool has_curvatures_ = false;
  // This fraction of the loss's largest curvature is added to each sample's curvature. It grows when steps are
  // shortened.
  double damping_ = 0;
  // This is the loss without the penalty.
  double value_ = 0;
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
