// A linear model with a penalty on each coordinate, judged by its duality gap.
//
// The slopes of the losses are a dual point once they add up to 0, if there is an intercept, and are shrunk until the
// penalties' conjugates are finite at the gradient that they give. A coordinate that has no penalty and is no intercept
// would shrink them to nothing; the measure is then the length of a proximal gradient step.
#pragma once

#include <cmath>

#include "linalg/row_sweep.hpp"
#include "model/functions/linear_model.hpp"
#include "model/view.hpp"

namespace thw {

// l1 |x| + l2 x^2 / 2 on an interval.
struct CoordinateTerm {
  bool operator==(const CoordinateTerm&) const = default;
  double value(double x) const { return l1 * std::abs(x) + l2 * x * x / 2; }
  // The minimizer of this term plus curvature x^2 / 2 - pull x. It may be infinite.
  double minimizer(double pull, double curvature) const {
    const double excess = std::abs(pull) - l1;
    return std::clamp(excess > 0 ? std::copysign(excess / (curvature + l2), pull) : 0, lower, upper);
  }
  // The least size of a subgradient at x, when the loss has this slope.
  double violation(double x, double slope) const {
    const double rising = x < upper ? -(slope + l2 * x + (x < 0 ? -l1 : l1)) : 0;
    const double falling = x > lower ? slope + l2 * x + (x > 0 ? l1 : -l1) : 0;
    return std::max({rising, falling, 0.0});
  }

  double l1 = 0;
  double l2 = 0;
  double lower = -kInfinity;
  double upper = kInfinity;
};

// Whether all that the problem adds to its objective is bounds and a penalty on each coordinate, and then those.
bool is_separable(const View& problem);
std::vector<CoordinateTerm> penalty_terms(const View& problem);

// Null unless the problem is separable, and its objective a linear model.
const LinearModel* separable_fit(const View& problem);
// The model's ridge is part of them.
std::vector<CoordinateTerm> coordinate_terms(const View& problem);

struct FitStanding {
  double objective = kNaN;
  double measure = kNaN;  // the gap over max(1, |objective|), if it is sure to vanish
  double gap = kInfinity;
  double stationarity = kNaN;
  double share = 1;  // what the slopes were shrunk to
};

class FitDual {
 public:
  // `features` has the model's rows and any of its columns. `terms` has those, and then the intercept if there is one.
  FitDual(const LinearModel& model, MatrixPtr features, std::vector<CoordinateTerm> terms, Workers& workers);

  const LinearModel& model() const { return model_; }
  bool has_gap() const { return has_gap_; }
  const MatrixPtr& features() const { return features_; }
  const std::vector<CoordinateTerm>& terms() const { return terms_; }

  // A loss with a kink leaves a choice of slopes, which `slopes` makes, with the weights in them. It may be empty.
  FitStanding evaluate(ConstVector x, ConstVector slopes = {});
  // Of the last evaluation. The gradient is that of the loss alone, by the slopes before they were shrunk.
  ConstVector predictions() const { return predictions_; }
  ConstVector gradient() const { return gradient_; }

 private:
  double evaluate_losses(Range rows, ConstVector x);
  double find_gradient(ConstVector x, ConstVector slopes, bool balanced);
  void balance_slopes();
  void find_telling_coordinates(ConstVector x);
  double finite_share() const;

  const LinearModel& model_;
  MatrixPtr features_;
  std::vector<CoordinateTerm> terms_;
  bool has_gap_;
  RowSweep sweep_;
  Buffer predictions_;
  Buffer slopes_;
  Buffer scratch_;
  Buffer gradient_;
  std::vector<size_t> telling_;
};

}  // namespace thw
