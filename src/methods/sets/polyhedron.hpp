#pragma once

#include "model/program/program.hpp"
#include "model/sets/set.hpp"

namespace thw::sets {

// A Polyhedron minimizes linear functions by the simplex method, and projects by the interior-point method.
class Polyhedron : public Set {
 public:
  // Takes the rows and bounds of `program`, which must be feasible. No entry of a feasible point exceeds `extent`.
  Polyhedron(const Program& program, SetTraits traits, double extent);

  double violation(ConstVector x) const override;
  void project(ConstVector y, Vector out) const override;
  void minimize_linear(ConstVector cost, Vertex& out) const override;
  // Separates x by the constraint that it violates most.
  double separate(ConstVector x, Vector normal) const override;
  double support(ConstVector y, Vector point) const override;
  bool has_support() const override { return true; }
  void minimize_linear_near(ConstVector cost, ConstVector x, ConstVector lengths, Vector out) const override;

 private:
  // Constraint k is the bounds of variable k, or of row k - n. `excess` is the distance above the upper bound, or minus
  // the distance below the lower bound.
  struct Violation {
    size_t constraint = 0;
    double excess = 0;
  };

  Violation worst_violation(ConstVector x) const;

  Program program_;
  double extent_;
  std::vector<double> row_lengths_;
};

// Returns the rows and bounds of the program, with a zero objective.
Program constraints_of(const Program& program);

// This holds a vertex that minimizes cost'x over the constraints of a program, or the reason why there is none.
struct LinearOptimum {
  bool infeasible = false;
  bool unbounded = false;
  std::vector<double> x;
};

LinearOptimum minimize_on(Program program, ConstVector cost);

// Returns the feasible point nearest to y. `unit` is of the order of that point, or larger.
std::vector<double> nearest_point(Program program, ConstVector y, double unit);

}  // namespace thw::sets
