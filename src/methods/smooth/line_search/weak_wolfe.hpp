// This search meets the weak Wolfe conditions, phi(t) <= c1 t phi'(0) and phi'(t) >= c2 phi'(0), by doubling and
// bisection. It assumes nothing about the shape of phi, so it also works at kinks: Lewis and Overton, "Nonsmooth
// optimization via quasi-Newton methods" (2013).
#pragma once

#include <algorithm>

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

class WeakWolfe final : public LineSearch {
 public:
  using LineSearch::LineSearch;

  Verdict tell(double rise, double slope) override {
    if (could_accept(rise) && (slope >= curvature_ * start_.slope || step_ >= start_.longest)) return Verdict::kAccept;
    (could_accept(rise) ? too_short_ : too_long_) = step_;
    step_ = too_long_ < kInfinity ? (too_short_ + too_long_) / 2 : std::min(2 * step_, start_.longest);
    // A halving gains one bit, so this search gets more trials than those that interpolate.
    return ++trials_ < 2 * kMaxTrials ? Verdict::kContinue : Verdict::kFail;
  }

 private:
  void reset() override {
    too_short_ = 0;
    too_long_ = kInfinity;
  }

  double too_short_ = 0;
  double too_long_ = 0;
};

}  // namespace thw
