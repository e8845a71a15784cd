// These routines check the feasibility and optimality of a point on the program's own data, in compensated arithmetic.
// They trust nothing that a solver computed. docs/statuses.md gives the formulas.
#pragma once

#include "engine/linear/violation.hpp"
#include "model/program/natural_units.hpp"

namespace thw {

struct Feasibility {
  double objective;
  // This is the worst violation, less the rounding error of its terms, divided by the unit of its constraint.
  Violation primal;
  // The activities are Ax.
  std::vector<double> activities;
};

struct Optimality : Feasibility {
  double measure() const { return std::max({primal.size, dual.size, gap}); }

  // This is the worst multiplier or reduced cost whose sign calls for an infinite bound, or the worst multipliers
  // outside their cone.
  Violation dual;
  // The gap is the sum of the complementarity products divided by `objective_scale`. That sum bounds the difference
  // from the dual objective.
  double gap = 0;
  double objective_scale = 1;
  // The reduced costs are cost + Qx - A'y - G'z - <F_j, Z>.
  std::vector<double> reduced_costs;
};

class ProgramCheck {
 public:
  // The units decide what the "1" is in a denominator such as 1 + |objective|. In the user's units it is 1. In natural
  // units it is at most 1 and shrinks with the data, and a shift of the variables does not add to the denominator.
  enum class Units { kNatural, kUsers };

  // The program must outlive this. `tolerance` is what the caller will compare the measures with.
  explicit ProgramCheck(const Program& program, double tolerance = 1e-8, Units kind_of_units = Units::kNatural);

  // Integrality is not examined.
  Feasibility feasibility(ConstVector x) const;
  // `multipliers` are the derivatives of the optimal objective with respect to the right-hand sides, in the program's
  // own sense. There are Program::multiplier_count() of them.
  Optimality optimality(ConstVector x, ConstVector multipliers) const;

  const NaturalUnits& units() const { return units_; }

 private:
  struct Evaluation;
  struct DualScales;

  Evaluation evaluate(ConstVector x) const;
  Feasibility linear_feasibility(ConstVector x, const Evaluation& at) const;
  double extent(ConstVector x, ConstVector activities) const;
  DualScales dual_scales(ConstVector x, const Evaluation& at, const Feasibility& point) const;

  const Program& program_;
  NaturalUnits units_;
  // This is the diagonal of Q.
  std::vector<double> diagonal_;
  double tolerance_;
};

}  // namespace thw
