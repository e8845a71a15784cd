// The weak Wolfe conditions, phi(t) <= c1 t phi'(0) and phi'(t) >= c2 phi'(0), by doubling and bisection. It assumes
// nothing of the shape of phi, so it also works at kinks: Lewis and Overton, "Nonsmooth optimization via quasi-Newton
// methods" (2013).
#pragma once

#include <algorithm>

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

class WeakWolfe final : public LineSearch {
 public:
  WeakWolfe(double decrease, double curvature) : decrease_(decrease), curvature_(curvature) {}

  void begin(const Opening& opening) override {
    opening_ = opening;
    step_ = opening.step;
    too_short_ = 0;
    too_long_ = kInfinity;
    trials_ = 0;
  }

  double step() const override { return step_; }
  bool could_accept(double rise) const override { return rise <= decrease_ * step_ * opening_.slope; }

  Verdict tell(double rise, double slope) override {
    if (could_accept(rise) && (slope >= curvature_ * opening_.slope || step_ >= opening_.longest))
      return Verdict::kAccept;
    (could_accept(rise) ? too_short_ : too_long_) = step_;
    step_ = too_long_ < kInfinity ? (too_short_ + too_long_) / 2 : std::min(2 * step_, opening_.longest);
    // A halving gains one bit, so this search gets more trials than those that interpolate.
    return ++trials_ < 2 * kMostTrials ? Verdict::kContinue : Verdict::kFail;
  }

 private:
  double decrease_;
  double curvature_;
  Opening opening_{};
  double step_ = 0;
  double too_short_ = 0;
  double too_long_ = 0;
  int trials_ = 0;
};

}  // namespace thw
