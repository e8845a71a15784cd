// This search finds a step that meets the strong Wolfe conditions, phi(t) <= c1 t phi'(0) and |phi'(t)| <= c2
// |phi'(0)|. It uses the safeguarded interpolation of More and Thuente, "Line search algorithms with guaranteed
// sufficient decrease" (1994).
//
// It also accepts a step with sufficient decrease when a bound or the edge of the domain forbids a longer one.
#pragma once

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

class MoreThuente final : public LineSearch {
 public:
  using LineSearch::LineSearch;

  bool is_exact() const override { return decrease_ == 0; }
  Verdict tell(double rise, double slope) override;

 private:
  void reset() override;
  double interpolate(const Trial& low, const Trial& far, const Trial& trial) const;
  void advance(const Trial& trial);

  // These are the ends of the bracket, and low_ is the one with the lower value.
  Trial low_{};
  Trial far_{};
  bool bracketed_ = false;
  bool uses_auxiliary_ = true;
  double width_ = 0;
  double earlier_width_ = 0;
  int outside_trials_ = 0;
};

}  // namespace thw
