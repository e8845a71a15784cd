// CHUZR of the primal simplex method: Harris's ratio test (1973) chooses the leaving row. The first pass finds the
// longest step that violates no bound by more than the tolerance. The second takes the largest pivot among the rows
// that block within that step.
#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

struct BlockingRow {
  int slot = -1;  // The slot is -1 if no row blocks.
  bool at_upper = false;
  // The step is slightly negative if the basic variable is already past its bound.
  double step = kInfinity;
};

// The entering variable, whose FTRAN result is in the tableau, moves in `direction`, which is 1 or -1.
inline BlockingRow primal_ratio_test(const Tableau& t, double direction) {
  const double smallest = t.pivot_tolerance();
  const auto slack_of = [&](int slot, double rate) {
    return rate > 0 ? t.basic_upper[slot] - t.basic_value[slot] : t.basic_value[slot] - t.basic_lower[slot];
  };
  double longest = kInfinity;
  for (const int slot : t.column.nonzeros()) {
    const double rate = -direction * t.column[slot];
    const double slack = slack_of(slot, rate) + t.settings.tolerance;
    if (std::abs(rate) > smallest && slack < longest * std::abs(rate)) longest = slack / std::abs(rate);
  }
  BlockingRow blocking;
  if (longest == kInfinity) return blocking;
  longest += kStepRounding * std::abs(longest);
  double largest = smallest;
  for (const int slot : t.column.nonzeros()) {
    const double rate = -direction * t.column[slot];
    if (std::abs(rate) <= largest || slack_of(slot, rate) > longest * std::abs(rate)) continue;
    largest = std::abs(rate);
    blocking = {slot, rate > 0, slack_of(slot, rate) / largest};
  }
  return blocking;
}

}  // namespace thw
