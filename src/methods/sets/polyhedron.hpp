#pragma once

#include "model/program/program.hpp"
#include "model/sets/set.hpp"

namespace thw::sets {

// Linear minimization by the simplex method, and projection by the interior-point method.
class Polyhedron : public Set {
 public:
  // Takes the rows and bounds of `program`, which some point meets. No entry of such a point exceeds `extent`.
  Polyhedron(const Program& program, SetTraits traits, double extent);

  double violation(ConstVector x) const override;
  void project(ConstVector y, Vector out) const override;
  void minimize_linear(ConstVector cost, Vertex& out) const override;
  // By the constraint that is violated most.
  double separate(ConstVector x, Vector normal) const override;
  double support(ConstVector y, Vector point) const override;
  bool has_support() const override { return true; }
  void minimize_linear_near(ConstVector cost, ConstVector x, ConstVector lengths, Vector out) const override;

 private:
  // Constraint k is the bounds of variable k, or of row k - n. `excess` is the distance above them, or less that below.
  struct Breach {
    size_t constraint = 0;
    double excess = 0;
  };

  Breach worst_breach(ConstVector x) const;

  Program program_;
  double extent_;
  std::vector<double> row_lengths_;
};

// The rows and bounds alone, with no cost.
Program constraints_of(const Program& program);

// A vertex that minimizes cost'x on the constraints of `program`, or why there is none.
struct LinearOptimum {
  bool infeasible = false;
  bool unbounded = false;
  std::vector<double> x;
};

LinearOptimum minimize_on(Program program, ConstVector cost);

// The point of the constraints that is nearest to y. `unit` is of the order of that point, or larger.
std::vector<double> nearest_point(Program program, ConstVector y, double unit);

}  // namespace thw::sets
