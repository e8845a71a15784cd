// This computes the duality gap of a regression model with a separable penalty, by dual scaling (El Ghaoui, Viallon and
// Rabbani, 2012).
//
// The derivatives of the losses become a dual point in two steps. If there is an intercept, they are balanced to add up
// to 0. Then they are scaled down until the penalties' conjugates are finite at the gradient that they give. A
// coordinate without a penalty, other than the intercept, would scale them to 0, and then the measure is the length of
// a proximal gradient step instead.
#pragma once

#include <cmath>

#include "linalg/row_sweep.hpp"
#include "model/functions/linear_model.hpp"
#include "model/view.hpp"

namespace thw {

// This is the penalty l1 |x| + l2 x^2 / 2 on an interval.
struct CoordinateTerm {
  bool operator==(const CoordinateTerm&) const = default;
  double value(double x) const { return l1 * std::abs(x) + l2 * x * x / 2; }
  // Returns the minimizer of this term plus curvature x^2 / 2 - pull x, which may be infinite.
  double minimizer(double pull, double curvature) const {
    const double excess = std::abs(pull) - l1;
    return std::clamp(excess > 0 ? std::copysign(excess / (curvature + l2), pull) : 0, lower, upper);
  }
  // Returns the least size of a subgradient at x, when the loss has this derivative.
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

// A problem is separable if it adds only bounds and a penalty on each coordinate to its objective. The second function
// returns those terms.
bool is_separable(const View& problem);
std::vector<CoordinateTerm> penalty_terms(const View& problem);

// Returns null unless the problem is separable and its objective is a regression model.
const LinearModel* separable_fit(const View& problem);
// Returns the penalty terms with the model's own ridge penalty added.
std::vector<CoordinateTerm> coordinate_terms(const View& problem);

struct FitStanding {
  double objective = kNaN;
  // This is the gap divided by max(1, |objective|), if the gap is sure to vanish.
  double measure = kNaN;
  double gap = kInfinity;
  double stationarity = kNaN;
  // The derivatives of the losses were scaled by this factor.
  double share = 1;
};

class FitDual {
 public:
  // `features` has the model's rows and any subset of its columns. `terms` has an entry for each of those columns, and
  // then one for the intercept if there is one.
  FitDual(const LinearModel& model, MatrixPtr features, std::vector<CoordinateTerm> terms, Workers& workers);

  const LinearModel& model() const { return model_; }
  bool has_gap() const { return has_gap_; }
  const MatrixPtr& features() const { return features_; }
  const std::vector<CoordinateTerm>& terms() const { return terms_; }

  // A loss with a kink leaves a choice of subgradients. `slopes` makes that choice, with the sample weights included,
  // or is empty.
  FitStanding evaluate(ConstVector x, ConstVector slopes = {});
  // These belong to the last evaluation. The gradient is that of the loss alone, before the dual scaling.
  ConstVector predictions() const { return predictions_; }
  ConstVector gradient() const { return gradient_; }

 private:
  double evaluate_losses(Range rows, ConstVector x);
  double find_gradient(ConstVector x, ConstVector slopes, bool balanced);
  void balance_slopes();
  void find_active_coordinates(ConstVector x);
  double dual_scaling() const;

  const LinearModel& model_;
  MatrixPtr features_;
  std::vector<CoordinateTerm> terms_;
  bool has_gap_;
  RowSweep sweep_;
  Buffer predictions_;
  Buffer slopes_;
  Buffer scratch_;
  Buffer gradient_;
  std::vector<size_t> active_;
};

}  // namespace thw
