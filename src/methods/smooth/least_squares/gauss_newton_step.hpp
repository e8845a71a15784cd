// Minimizes |r + J s|^2 / 2 subject to |D s| <= radius, where D holds the largest norm that each column of J has had.
// Variables that a bound holds back are frozen, and the step is projected on the bounds.
//
// More, "The Levenberg-Marquardt algorithm: implementation and theory" (1978).
#pragma once

#include "engine/smooth/oracle.hpp"
#include "methods/smooth/least_squares/damped_system.hpp"
#include "methods/smooth/second_order/model_step.hpp"

namespace thw {

class GaussNewtonStep final : public ModelStep {
 public:
  explicit GaussNewtonStep(Oracle& oracle);

  // For a function without a Jacobian: takes one by differences at the point that was evaluated last, and gives the
  // point its gradient. False outside the domain.
  bool differentiate(const PointRef& point);
  // Moves on from forward to central differences; false if that is done.
  bool sharpen() {
    if (central_ || oracle_.traits().gradient) return false;
    linearized_ = {};
    return central_ = true;
  }

  void prepare() override;
  Prediction solve(double radius, Buffer& step) override;
  double natural_radius() const override;

  // Whether the undamped step is below this share of x, or would change the residuals by less than that of theirs.
  bool is_settled(double share);

  // The length of the change that the undamped step would make to the residuals, and of the change that rounding x
  // does.
  struct Outlook {
    double change;
    double rounding;
  };
  Outlook outlook();

  // s^2 (J'J)^-1 with s^2 = |r|^2 / (m - n), at the point last prepared; empty if it is not defined there.
  std::vector<double> covariance() const;

 private:
  void fetch_linearization();
  void update_scales();
  void fit_radius(double radius);

  Oracle& oracle_;
  std::unique_ptr<DampedSystem> system_;
  bool central_ = false;
  // The point that residuals_ and jacobian_ belong to.
  PointRef linearized_;
  Buffer residuals_{oracle_.traits().residuals};
  Buffer jacobian_;
  Buffer norms_{oracle_.dimension()};
  Buffer scales_{oracle_.dimension()};  // 1 / D, or 0 for a frozen variable
  Buffer scaled_step_{oracle_.dimension()};
  Buffer work_{oracle_.dimension()};
  Buffer change_{oracle_.traits().residuals};
  double damping_ = 0;
  // The lengths of the residuals at the start, and at the last two points that were prepared.
  double first_norm_ = 0;
  double earlier_norm_ = 0;
  double latest_norm_ = 0;
};

}  // namespace thw
