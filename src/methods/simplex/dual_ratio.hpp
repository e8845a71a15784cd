// Chooses the column that enters in the dual method.
//
// The dual objective is concave and piecewise linear along the step. A breakpoint of a boxed variable is passed by
// flipping it to its other bound, for as long as the slope stays positive. Breakpoints within the tolerance of each
// other form a group, as in Harris's test, and the largest pivot of a late group is taken.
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

  // `excess` is the leaving value minus the bound that it violates. No column enters if the dual is unbounded.
  Choice choose(const Tableau& tableau, double excess);
  // The variables that the step passes.
  const std::vector<int>& flips() const { return flips_; }

 private:
  struct Breakpoint {
    int variable;
    int place;    // in the pivot row
    double rate;  // at which the step uses up the room
    double room;  // in the reduced cost, before its sign is wrong
  };

  size_t collect(const Tableau& tableau, double sign);
  size_t take_up_to(const Tableau& tableau, double step, Range range, double& slope);

  std::vector<Breakpoint> breakpoints_;
  std::vector<size_t> group_ends_;
  std::vector<int> flips_;
};

}  // namespace thw
