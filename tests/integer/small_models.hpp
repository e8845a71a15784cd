// Seeded integer programs that are small enough to enumerate.
#pragma once

#include "support/support.hpp"

namespace testing_support {

// The integer variables come first, and have finite bounds.
struct SmallModel {
  thalweg::Program program() const;
  double objective(In x) const { return constant + dot(cost, x); }
  bool is_feasible(In x) const;
  // Over all integer points, each with a linear program for the other variables. NaN if there is no solution, and
  // infinite if there is no end.
  // `x` receives a point that attains it.
  double enumerated_optimum(Doubles* x = nullptr) const;

  size_t integers = 0;
  bool maximize = false;
  double constant = 0;
  Doubles cost;
  Doubles lower;
  Doubles upper;
  std::vector<Doubles> rows;
  Doubles row_lower;
  Doubles row_upper;
};

SmallModel small_model(std::uint64_t seed);

// Several knapsacks over the same binary items, which takes a tree to solve.
SmallModel knapsacks(size_t items, size_t rows, std::uint64_t seed);

}  // namespace testing_support
