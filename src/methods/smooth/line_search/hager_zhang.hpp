// The weak Wolfe conditions, or the approximate ones,
//
//   (2 c1 - 1) phi'(0) >= phi'(t) >= c2 phi'(0)   and   phi(t) <= 1e-6 |f|,
//
// by secant steps on phi' inside a bracket: Hager and Zhang, "A new conjugate gradient method with guaranteed descent
// and an efficient line search" (2005).
#pragma once

#include <utility>

#include "methods/smooth/line_search/interpolation.hpp"

namespace thw {

class HagerZhang final : public LineSearch {
 public:
  HagerZhang(double decrease, double curvature) : decrease_(decrease), curvature_(curvature) {}

  void begin(const Opening& opening) override {
    opening_ = opening;
    step_ = opening.step;
    left_ = {0, 0, opening.slope};
    right_ = {kInfinity, kInfinity, kNaN};
    width_ = earlier_width_ = kInfinity;
    trials_ = 0;
  }

  double step() const override { return step_; }
  bool could_accept(double rise) const override { return rise <= 1e-6 * std::abs(opening_.value); }

  Verdict tell(double rise, double slope) override {
    const bool decreased = rise <= decrease_ * step_ * opening_.slope ||
                           (could_accept(rise) && slope <= (2 * decrease_ - 1) * opening_.slope);
    if (decreased && (slope >= curvature_ * opening_.slope || step_ >= opening_.longest)) return Verdict::kAccept;
    // The left end slopes down and is low. The right end slopes up, or is high.
    (slope < 0 && could_accept(rise) ? left_ : right_) = {step_, rise, slope};
    step_ = right_.step == kInfinity ? std::min(5 * step_, opening_.longest) : inside_bracket();
    return ++trials_ < 2 * kMostTrials ? Verdict::kContinue : Verdict::kFail;
  }

 private:
  double inside_bracket() {
    const double width = right_.step - left_.step;
    const double secant = secant_minimizer(left_, right_);
    const bool trusted = width < 0.66 * earlier_width_ && secant > left_.step && secant < right_.step;
    earlier_width_ = std::exchange(width_, width);
    return trusted ? secant : left_.step + width / 2;
  }

  double decrease_;
  double curvature_;
  Opening opening_{};
  double step_ = 0;
  Trial left_{};
  Trial right_{};
  double width_ = 0;
  double earlier_width_ = 0;
  int trials_ = 0;
};

}  // namespace thw
