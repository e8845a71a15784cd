#pragma once

#include <string_view>

#include "kernels/loss.hpp"
#include "model/functions/function.hpp"
#include "model/functions/samples.hpp"

namespace thw {

struct Loss {
  std::string_view name;
  double (*evaluate)(const kernels::LossBatch&);
  double (*conjugate)(const kernels::SlopeBatch&);
  // This differentiates the loss of one sample, as SampleLosses describes.
  double (*differentiate)(double label, double huber_delta, double* z);
  bool two_classes;
  bool quadratic;
  // The curvature is infinite for a loss with a kink.
  double largest_curvature;
};

// Refuses an unknown name.
const Loss& find_loss(std::string_view name);

// A linear model is f(w, b) = sum of weight_i loss(a_i . w + b, label_i) + l2 |w|^2 / 2. The intercept b, if there is
// one, is the last variable.
class LinearModel final : public Function {
 public:
  LinearModel(const Loss& loss, Samples samples, double l2, bool intercept, double huber_delta = 1);

  const Loss& loss() const { return loss_; }
  const Samples& samples() const { return samples_; }
  double l2() const { return l2_; }
  bool has_intercept() const { return dimension() > samples_.features->cols(); }

  // Returns the weighted sum of the losses of these samples. Each array has one entry for each of them, and `slopes`
  // may be `predictions`. The slopes and the curvatures include the sample weights.
  double evaluate_losses(Range rows, const double* predictions, double* slopes, double* curvatures) const {
    return loss_.evaluate({rows.size(), predictions, &samples_.labels[rows.begin], &samples_.weights[rows.begin],
                           slopes, curvatures, huber_delta_});
  }
  // Returns the conjugate of that sum over all samples, at `fraction` times the given slopes.
  double conjugate_losses(ConstVector slopes, double fraction) const {
    return loss_.conjugate({slopes.size(), slopes.data(), samples_.labels.data(), samples_.weights.data(), fraction});
  }

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override;
  FunctionPtr with_features(const MatrixPtr& features) const override;

 private:
  const Loss& loss_;
  Samples samples_;
  double l2_;
  double huber_delta_;
};

// Makes the model with the named loss, which may also be "softmax".
FunctionPtr linear_model(std::string_view loss, Samples samples, double l2, bool intercept);

// Makes f(x) = |Ax - b|^2 / 2.
FunctionPtr least_squares(MatrixPtr matrix, ConstVector target);

}  // namespace thw
