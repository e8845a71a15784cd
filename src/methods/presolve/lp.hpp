// Linear programs are solved in this form:  minimize cost'x  subject to  Ax - r = 0  and bounds on x and r.
//
// Vectors run over the variables x and then the activities r. The reduced cost of r_i is the multiplier of row i.
#pragma once

#include <cmath>

#include "model/program/lines.hpp"
#include "model/program/program.hpp"

namespace thw {

struct Lp {
  size_t variables() const { return columns.lines(); }
  size_t rows() const { return cost.size() - variables(); }

  Compressed columns;
  std::vector<double> cost;  // The activities have the cost 0.
  std::vector<double> lower;
  std::vector<double> upper;
};

struct LpPoint {
  std::vector<double> values;
  std::vector<double> duals;
  std::vector<BasisStatus> basis;
};

// Drops the constant and the integrality, and negates the costs of a maximization. Bounds that cross, which they may do
// only by rounding, are made equal.
Lp to_lp(const Program& program);

// Returns whether a quotient is an integer up to its rounding errors. The tolerance is relative for small quotients, so
// a tiny one does not count as 0.
inline bool is_integral_quotient(double quotient) {
  return std::abs(quotient - std::rint(quotient)) <= std::min(1e-11, 1e-13 * std::abs(quotient));
}

}  // namespace thw
