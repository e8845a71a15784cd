// With the default tolerance, the KKT residuals must also be small beside the sizes that the problem itself has shown.
// Otherwise any point would pass for a row or an objective that is stated in tiny units.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"
#include "engine/nonlinear/kkt_residuals.hpp"
#include "engine/smooth/scale_free_test.hpp"

namespace thw {

class RelativeKktTest {
 public:
  // With `keeps_inside` the objective is never evaluated outside the rows.
  RelativeKktTest(ConstrainedOracle& oracle, double tolerance, bool keeps_inside)
      : oracle_(oracle), tolerance_(tolerance), keeps_inside_(keeps_inside), row_sizes_(oracle.rows().count()) {}

  // The iterate must have its objective and its derivatives.
  void observe(const NlpIterate& at);
  // A start at a minimum of 0 shows no sizes at all, so this takes them from a point nearby, as if the solve began
  // there.
  void look_around(const NlpIterate& start);
  // Tests an iterate that has been observed, and may evaluate the Lagrangian near it. The test of complementarity is
  // weaker for a method that has stalled.
  bool passes(const NlpIterate& at, ConstVector multipliers, bool has_stalled);

 private:
  bool is_feasible(const NlpIterate& at) const;
  bool is_stationary(const NlpIterate& at, ConstVector multipliers);

  ConstrainedOracle& oracle_;
  double tolerance_;
  bool keeps_inside_;
  ScaleFreeTest scale_free_;
  bool has_changed_ = false;
  // For each row, this is the largest that its violation or the sum of its linear terms has been.
  Array row_sizes_;
};

}  // namespace thw
