// Standard test problems, from their published formulas.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "support/dual.hpp"

namespace testing_support {

using Duals = std::vector<Dual>;

struct TestProblem {
  // The value, and the gradient unless that is empty.
  double operator()(std::span<const double> x, std::span<double> gradient) const;

  std::string name;
  std::vector<double> start;
  // The published values of the local minima; empty where there are none.
  std::vector<double> minima;
  std::function<Dual(const Duals&)> formula;
  std::vector<double> lower = {};
  std::vector<double> upper = {};
};

// The 35 sums of squares of More, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981).
std::vector<TestProblem> unconstrained_problems();

// Problems with bounds only: from Hock and Schittkowski (1981), and others whose formula is in their comment.
std::vector<TestProblem> bounded_problems();

}  // namespace testing_support
