// The strong Wolfe conditions, phi(t) <= c1 t phi'(0) and |phi'(t)| <= c2 |phi'(0)|, by the safeguarded interpolation
// of More and Thuente, "Line search algorithms with guaranteed sufficient decrease" (1994).
//
// A step that decreases enough is also taken when a bound or the edge of the domain forbids a longer one.
#pragma once

#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

class MoreThuente final : public LineSearch {
 public:
  // With no demand on the decrease and a tiny `curvature`, this is the exact search.
  MoreThuente(double decrease, double curvature) : decrease_(decrease), curvature_(curvature) {}

  void begin(const Opening& opening) override;
  bool is_exact() const override { return decrease_ == 0; }
  double step() const override { return step_; }
  bool could_accept(double rise) const override { return rise <= decrease_ * step_ * first_slope_; }
  Verdict tell(double rise, double slope) override;

 private:
  double interpolate(const Trial& low, const Trial& far, const Trial& trial) const;
  void advance(const Trial& trial);

  double decrease_;
  double curvature_;
  double first_slope_ = 0;
  double longest_ = 0;
  double step_ = 0;
  Trial low_{};  // the lowest trial
  Trial far_{};  // the other end of the bracket
  bool bracketed_ = false;
  bool tilted_ = true;
  double width_ = 0;
  double earlier_width_ = 0;
  int trials_ = 0;
  int outside_trials_ = 0;
};

}  // namespace thw
