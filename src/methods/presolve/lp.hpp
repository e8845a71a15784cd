// The form that linear programs are solved in:  minimize cost'x  subject to  Ax - r = 0  and bounds on x and r.
//
// Vectors run over the variables x and then the activities r. The reduced cost of r_i is the multiplier of row i.
#pragma once

#include "model/program/program.hpp"

namespace thw {

struct Lp {
  size_t variables() const { return columns.lines(); }
  size_t rows() const { return cost.size() - variables(); }

  Compressed columns;
  std::vector<double> cost;  // 0 for the activities
  std::vector<double> lower;
  std::vector<double> upper;
};

struct LpPoint {
  std::vector<double> values;
  std::vector<double> duals;
  std::vector<BasisStatus> basis;
};

// Drops the constant and the integer marks, and negates the costs of a maximization. Bounds that cross by rounding
// alone meet.
Lp to_lp(const Program& program);

}  // namespace thw
