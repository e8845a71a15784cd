// This search accepts a step that meets the weak Wolfe conditions, or the approximate Wolfe conditions
//
//   (2 c1 - 1) phi'(0) >= phi'(t) >= c2 phi'(0)   and   phi(t) <= 1e-6 |f|.
//
// It takes secant steps on phi' inside a bracket, and uses the constants of Hager and Zhang, "A new conjugate gradient
// method with guaranteed descent and an efficient line search" (2005).
#pragma once

#include <utility>

#include "methods/smooth/line_search/interpolation.hpp"

namespace thw {

class HagerZhang final : public LineSearch {
 public:
  using LineSearch::LineSearch;

  bool could_accept(double rise) const override { return rise <= kValueTolerance * std::abs(start_.value); }

  Verdict tell(double rise, double slope) override {
    const bool decreased =
        rise <= decrease_ * step_ * start_.slope || (could_accept(rise) && slope <= (2 * decrease_ - 1) * start_.slope);
    if (decreased && (slope >= curvature_ * start_.slope || step_ >= start_.longest)) return Verdict::kAccept;
    // At the left end phi is low and its slope is negative. At the right end phi is high or its slope is not negative.
    (slope < 0 && could_accept(rise) ? left_ : right_) = {step_, rise, slope};
    step_ = right_.step == kInfinity ? std::min(kExpansion * step_, start_.longest) : inside_bracket();
    return ++trials_ < 2 * kMaxTrials ? Verdict::kContinue : Verdict::kFail;
  }

 private:
  // The paper calls these epsilon, rho and gamma. They are the allowed relative increase in f, the growth of the step
  // until there is a bracket, and the factor by which two trials must shrink the bracket to avoid bisection.
  static constexpr double kValueTolerance = 1e-6;
  static constexpr double kExpansion = 5;
  static constexpr double kBracketShrinkage = 0.66;

  void reset() override {
    left_ = {0, 0, start_.slope};
    right_ = {kInfinity, kInfinity, kNaN};
    width_ = earlier_width_ = kInfinity;
  }

  double inside_bracket() {
    const double width = right_.step - left_.step;
    const double secant = secant_minimizer(left_, right_);
    const bool trusted = width < kBracketShrinkage * earlier_width_ && secant > left_.step && secant < right_.step;
    earlier_width_ = std::exchange(width_, width);
    return trusted ? secant : left_.step + width / 2;
  }

  Trial left_{};
  Trial right_{};
  double width_ = 0;
  double earlier_width_ = 0;
};

}  // namespace thw
