// Backtracking shortens the step until it meets the Armijo condition, phi(t) <= c1 t phi'(0). Each new trial is the
// minimizer of the interpolating parabola, safeguarded to between 0.1 and 0.5 times the last trial.
//
// With a memory above 1 the search is nonmonotone, and compares with the highest of that many past values: Grippo,
// Lampariello and Lucidi, "A nonmonotone line search technique for Newton's method" (1986).
#pragma once

#include <vector>

#include "methods/smooth/line_search/interpolation.hpp"

namespace thw {

class Backtracking final : public LineSearch {
 public:
  explicit Backtracking(double decrease, size_t memory = 1) : LineSearch(decrease, 0), values_(memory, -kInfinity) {}

  bool could_accept(double rise) const override { return rise <= allowance_ + decrease_ * step_ * start_.slope; }

  Verdict tell(double rise, double /*slope*/) override {
    if (could_accept(rise)) return Verdict::kAccept;
    const double vertex = quadratic_minimizer({0, 0, start_.slope}, {step_, rise, kNaN});
    step_ = std::min(std::max(0.1 * step_, vertex), 0.5 * step_);
    return ++trials_ < kMaxTrials ? Verdict::kContinue : Verdict::kFail;
  }

 private:
  void reset() override {
    values_[searches_++ % values_.size()] = start_.value;
    allowance_ = *std::max_element(values_.begin(), values_.end()) - start_.value;
  }

  std::vector<double> values_;
  size_t searches_ = 0;
  double allowance_ = 0;
};

}  // namespace thw
