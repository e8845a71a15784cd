// Cuts for one mixed knapsack: the sum of weight * z is at most the capacity, where each z lies between 0 and its
// range, and some z are integer.
#pragma once

#include <vector>

#include "base/types.hpp"

namespace thw::integer {

struct Item {
  int variable;
  // This is set if z is measured down from an upper bound of the variable, and not up from a lower bound.
  bool from_upper;
  double weight;
  double value;
  double range;
};

struct Knapsack {
  // Replaces z by range - z for an integer item.
  void complement(Item& item) {
    capacity -= item.weight * item.range;
    item = {item.variable, !item.from_upper, -item.weight, item.range - item.value, item.range};
  }

  std::vector<Item> integer;
  // Only continuous items of negative weight are kept, since dropping the others relaxes the knapsack.
  std::vector<Item> continuous;
  double capacity = 0;
};

// Each function turns the knapsack into a cut that its values violate, or returns false and leaves it unusable.

// Makes a complemented mixed-integer rounding (c-MIR) cut, with the best of several divisors and complementations. On a
// row of the simplex tableau, the divisor 1 gives the Gomory mixed-integer cut.
//
// Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs" (2001).
bool make_mir_cut(Knapsack& knapsack);

// Makes a lifted cover cut. A cover is a set of items that do not all fit, and its inequality is lifted to the other
// items one at a time.
//
// Gu, Nemhauser and Savelsbergh, "Lifted cover inequalities for 0-1 integer programs: computation" (1998).
bool make_cover_cut(Knapsack& knapsack);

}  // namespace thw::integer
