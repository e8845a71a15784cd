// CHUZC of the dual simplex method: the bound-flipping ratio test with Harris's tolerance chooses the entering column.
//
// The dual objective is concave and piecewise linear along the step. The step passes the breakpoint of a boxed variable
// by flipping that variable to its other bound, as long as the slope stays positive. Breakpoints within the tolerance
// of each other form a group, as in Harris's test. The largest pivot of the last group that has a large enough one is
// chosen.
//
// Koberstein, "The dual simplex method, techniques for a fast and stable implementation" (2005), section 6.2.
#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

class DualRatioTest {
 public:
  struct Choice {
    int entering = -1;
    double pivot = 0;
  };

  explicit DualRatioTest(size_t variables) : breakpoints_(variables + 1) {}

  // `excess` is the value of the leaving variable minus the bound that it violates. No column enters if the dual is
  // unbounded.
  Choice choose_column(const Tableau& tableau, double excess);
  // Returns the variables whose breakpoints the step passes, and which must flip to their other bound.
  const std::vector<int>& flips() const { return flips_; }

 private:
  struct Breakpoint {
    int variable;
    int place;     // This is its index in the pivot row.
    double rate;   // The step uses up the slack at this rate.
    double slack;  // The reduced cost can change by this much before its sign is wrong.
  };

  size_t collect_breakpoints(const Tableau& tableau, double sign);
  size_t pass_breakpoints(const Tableau& tableau, double step, Range range, double& slope);

  std::vector<Breakpoint> breakpoints_;
  std::vector<size_t> group_ends_;
  std::vector<int> flips_;
};

}  // namespace thw
