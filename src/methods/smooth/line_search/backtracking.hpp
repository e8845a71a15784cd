// Armijo's condition, phi(t) <= c1 t phi'(0), by shortening the step toward the minimum of a parabola.
//
// With a memory above 1 the step need only beat the highest of that many past values: Grippo, Lampariello and Lucidi,
// "A nonmonotone line search technique for Newton's method" (1986).
#pragma once

#include <vector>

#include "methods/smooth/line_search/interpolation.hpp"

namespace thw {

class Backtracking final : public LineSearch {
 public:
  explicit Backtracking(double decrease, size_t memory = 1) : decrease_(decrease), values_(memory, -kInfinity) {}

  void begin(const Opening& opening) override {
    values_[searches_++ % values_.size()] = opening.value;
    allowance_ = *std::max_element(values_.begin(), values_.end()) - opening.value;
    first_slope_ = opening.slope;
    step_ = opening.step;
    trials_ = 0;
  }

  double step() const override { return step_; }
  bool could_accept(double rise) const override { return rise <= allowance_ + decrease_ * step_ * first_slope_; }

  Verdict tell(double rise, double /*slope*/) override {
    if (could_accept(rise)) return Verdict::kAccept;
    const double vertex = quadratic_minimizer({0, 0, first_slope_}, {step_, rise, kNaN});
    step_ = std::min(std::max(0.1 * step_, vertex), 0.5 * step_);
    return ++trials_ < kMostTrials ? Verdict::kContinue : Verdict::kFail;
  }

 private:
  double decrease_;
  std::vector<double> values_;
  size_t searches_ = 0;
  double allowance_ = 0;
  double first_slope_ = 0;
  double step_ = 0;
  int trials_ = 0;
};

}  // namespace thw
