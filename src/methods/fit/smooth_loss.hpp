// SmoothLoss is the loss that the steps minimize. It is the model's own loss if that is smooth. The hinge loss is
// replaced by its augmented Lagrangian,
//
//   max over p in [0, 1] of  p (1 - y z) - (p - multiplier)^2 / (2 penalty),
//
// and each multiplier moves to its maximizing p after each minimization (the method of multipliers).
#pragma once

#include "model/functions/linear_model.hpp"

namespace thw::fit {

class SmoothLoss {
 public:
  explicit SmoothLoss(const LinearModel& model)
      : model_(model), multipliers_(model.traits().nonsmooth ? model.samples().labels.size() : 0) {}

  bool is_smoothed() const { return !multipliers_.empty(); }
  bool is_quadratic() const { return model_.loss().quadratic; }
  double largest_curvature() const { return is_smoothed() ? penalty_ : model_.loss().largest_curvature; }
  ConstVector weights() const { return model_.samples().weights; }

  // Returns the weighted loss. The slopes and the curvatures include the sample weights.
  double evaluate(ConstVector predictions, Vector slopes, Vector curvatures) const {
    if (!is_smoothed())
      return model_.evaluate_losses({0, slopes.size()}, predictions.data(), slopes.data(), curvatures.data());
    const Samples& samples = model_.samples();
    double sum = 0;
    for (size_t i = 0; i < slopes.size(); ++i) {
      const double shortfall = 1 - samples.labels[i] * predictions[i];
      const double p = maximizer(i, shortfall);
      sum += samples.weights[i] * (p * shortfall - (p - multipliers_[i]) * (p - multipliers_[i]) / (2 * penalty_));
      slopes[i] = -samples.weights[i] * samples.labels[i] * p;
      curvatures[i] = p > 0 && p < 1 ? samples.weights[i] * penalty_ : 0;
    }
    return sum;
  }

  void update_multipliers(ConstVector predictions, bool increase_penalty) {
    for (size_t i = 0; i < multipliers_.size(); ++i)
      multipliers_[i] = maximizer(i, 1 - model_.samples().labels[i] * predictions[i]);
    if (increase_penalty) penalty_ = std::min(kPenaltyGrowth * penalty_, kMaxPenalty);
  }

 private:
  // The penalty parameter grows by this factor after each accurate minimization, up to the limit.
  static constexpr double kPenaltyGrowth = 3;
  static constexpr double kMaxPenalty = 1e6;

  double maximizer(size_t i, double shortfall) const {
    return std::clamp(multipliers_[i] + penalty_ * shortfall, 0.0, 1.0);
  }

  const LinearModel& model_;
  Buffer multipliers_;
  double penalty_ = 0.9;
};

}  // namespace thw::fit
