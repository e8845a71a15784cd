// The Levenberg-Marquardt step minimizes |r + J s|^2 / 2 subject to |D s| <= radius, where D holds the largest norm
// that each column of J has had. Variables at an active bound are frozen, and the step is projected on the bounds.
//
// The method is that of More, "The Levenberg-Marquardt algorithm: implementation and theory" (1978).
#pragma once

#include "engine/smooth/oracle.hpp"
#include "methods/smooth/least_squares/damped_system.hpp"
#include "methods/smooth/second_order/model_step.hpp"

namespace thw {

class GaussNewtonStep final : public ModelStep {
 public:
  explicit GaussNewtonStep(Oracle& oracle);

  // For a function without a Jacobian, this takes one by differences at the point that was evaluated last, and gives
  // the point its gradient. Returns false outside the domain.
  bool differentiate(const PointRef& point);
  // Switches from forward to central differences. Returns false if that changes nothing.
  bool refine_differences() {
    if (central_ || oracle_.traits().gradient) return false;
    linearized_ = {};
    return central_ = true;
  }

  void prepare() override;
  Prediction solve(double radius, Buffer& step) override;
  double initial_radius() const override;

  // Returns whether the undamped step is below this fraction of x, or would change the residuals by less than this
  // fraction of their norm.
  bool is_settled(double tolerance);

  // These are the norms of the changes in the residuals that the undamped step would make, and that rounding x makes.
  struct UndampedChange {
    double change;
    double rounding;
  };
  UndampedChange undamped_change();

  // Returns s^2 (J'J)^-1 with s^2 = |r|^2 / (m - n) at the point last prepared, or nothing if it is not defined there.
  std::vector<double> covariance() const;

 private:
  bool difference_each_column(Point& point);
  void fetch_linearization();
  void update_scales();
  void find_damping(double radius);

  Oracle& oracle_;
  std::unique_ptr<DampedSystem> system_;
  bool central_ = false;
  // residuals_ and jacobian_ belong to this point.
  PointRef linearized_;
  Buffer residuals_{oracle_.traits().residuals};
  Buffer jacobian_;
  Buffer column_norms_{oracle_.dimension()};
  // Each scale is 1 / D, or 0 for a frozen variable.
  Buffer scales_{oracle_.dimension()};
  Buffer scaled_step_{oracle_.dimension()};
  Buffer work_{oracle_.dimension()};
  Buffer change_{oracle_.traits().residuals};
  double damping_ = 0;
  // These are the norms of the residuals at the start, and at the last two points that were prepared.
  double first_norm_ = 0;
  double previous_norm_ = 0;
  double latest_norm_ = 0;
};

}  // namespace thw
