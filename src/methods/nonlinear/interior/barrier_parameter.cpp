#include "methods/nonlinear/interior/barrier_parameter.hpp"

namespace thw::nonlinear_interior {
namespace {

// A barrier problem is solved once its error is within this multiple of mu. The next mu is then the lesser of
// kLinearDecrease * mu and mu^kSuperlinearExponent.
constexpr double kSolvedMultiple = 10;
constexpr double kLinearDecrease = 0.2;
constexpr double kSuperlinearExponent = 1.5;
// Below the goal, mu falls by this factor at most, and never below kNegligibleParameter.
constexpr double kDecreaseBelowGoal = 0.01;
constexpr double kNegligibleParameter = 1e-30;
constexpr double kLeastFraction = 0.99;
constexpr double kLargestFraction = 1 - 1e-10;

// The adaptive mu is at most the first multiple of the mean product, and mostly at least the second.
constexpr double kLargestCentring = 100;
constexpr double kLeastCentring = 0.02;
// The monotone rule takes over at this fraction of the mean product.
constexpr double kFixedShare = 0.8;
// The adaptive mu stays below this multiple of the first mean product.
constexpr double kLargestMultiple = 1e3;
// A point makes progress if it improves on earlier ones by this fraction of its error.
constexpr double kProgressMargin = 1e-5;

}  // namespace

double BarrierParameter::fraction_to_boundary() const {
  return std::clamp(1 - (is_free_ ? error_ : value_), kLeastFraction, kLargestFraction);
}

void BarrierParameter::set(double value) {
  value = std::max(value, kNegligibleParameter);
  if (value != value_) ++changes_;
  value_ = value;
}

void BarrierParameter::decrease() {
  const double next = std::min(kLinearDecrease * value_, std::pow(value_, kSuperlinearExponent));
  set(std::max(next, value_ > goal_ ? std::min(goal_, kLinearDecrease * value_) : kDecreaseBelowGoal * value_));
}

bool BarrierParameter::records_progress(const PrimalDual& point) {
  const double margin = kProgressMargin * std::min(1.0, error_);
  if (!progress_.admits(point.infeasibility + margin, point.objective + margin)) return false;
  progress_.add(point.infeasibility, point.objective);
  return true;
}

void BarrierParameter::update(const PrimalDual& point, const OptimalityError& error, double goal) {
  goal_ = goal;
  error_ = error.for_parameter(0);
  if (largest_ == 0) largest_ = kLargestMultiple * std::max(value_, error.mean_product);
  if (point.z.empty()) {
    // Without bounds mu only sets the size of the regularization.
    is_free_ = false;
    value_ = std::clamp(error_, kNegligibleParameter, value_);
    return;
  }
  if (is_free_) {
    if (!records_progress(point)) fix(error);
    return;
  }
  const auto is_solved = [&] { return error.for_parameter(value_) <= kSolvedMultiple * value_; };
  if (!is_solved()) return;
  is_free_ = is_adaptive_ && records_progress(point);
  if (is_free_) return;
  do {
    decrease();
  } while (value_ > goal_ && is_solved());
}

void BarrierParameter::adapt(const OptimalityError& error, double predicted_product) {
  const double ratio = predicted_product / error.mean_product;
  const double centring = std::min(ratio * ratio * ratio, kLargestCentring);
  // Newton's method can square the error at best. A mu far below that only drives the iterate to the boundary early.
  const double least = std::min(std::max(goal_, error_ * error_), kLeastCentring * error.mean_product);
  set(std::min(std::max(centring * error.mean_product, least), largest_));
}

bool BarrierParameter::fix(const OptimalityError& error) {
  if (!std::exchange(is_free_, false)) return false;
  set(std::min(kFixedShare * error.mean_product, largest_));
  return true;
}

bool BarrierParameter::force_decrease() {
  if (value_ <= std::max(kNegligibleParameter, 1e-12 * goal_)) return false;
  decrease();
  return true;
}

}  // namespace thw::nonlinear_interior
