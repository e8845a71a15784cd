// Chooses the row that leaves in the primal method, in Harris's two passes: the longest step that violates no bound by
// more than the tolerance, and then the largest pivot among the rows that block within it.
#pragma once

#include "methods/simplex/tableau.hpp"

namespace thw {

struct Blocker {
  int slot = -1;  // -1 if no row blocks
  bool at_upper = false;
  // Slightly negative if the row is past its bound already.
  double step = kInfinity;
};

// The entering variable, whose column is in the tableau, moves in `direction`, 1 or -1.
inline Blocker find_blocker(const Tableau& t, double direction) {
  const double smallest = t.factor.updates() == 0 ? std::min(1e-9, 0.01 * t.settings.tolerance) : 1e-8;
  const auto room_of = [&](int slot, double rate) {
    return rate > 0 ? t.basic_upper[slot] - t.basic_value[slot] : t.basic_value[slot] - t.basic_lower[slot];
  };
  double longest = kInfinity;
  for (const int slot : t.column.nonzeros()) {
    const double rate = -direction * t.column[slot];
    const double room = room_of(slot, rate) + t.settings.tolerance;
    if (std::abs(rate) > smallest && room < longest * std::abs(rate)) longest = room / std::abs(rate);
  }
  Blocker blocker;
  if (longest == kInfinity) return blocker;
  longest += 1e-12 * std::abs(longest);
  double largest = smallest;
  for (const int slot : t.column.nonzeros()) {
    const double rate = -direction * t.column[slot];
    if (std::abs(rate) <= largest || room_of(slot, rate) > longest * std::abs(rate)) continue;
    largest = std::abs(rate);
    blocker = {slot, rate > 0, room_of(slot, rate) / largest};
  }
  return blocker;
}

}  // namespace thw
