// The proofs of feasibility and optimality of a program, checked on its own data in compensated arithmetic. They trust
// nothing of a solver's. docs/statuses.md gives the formulas.
#pragma once

#include "engine/linear/violation.hpp"
#include "model/program/natural_units.hpp"

namespace thw {

struct Feasibility {
  double objective;
  // What rounding of its terms cannot explain of the worst violation, over the unit of its constraint.
  Violation primal;
  std::vector<double> activities;  // Ax
};

struct Optimality : Feasibility {
  double measure() const { return std::max({primal.size, dual.size, gap}); }

  // A multiplier or reduced cost whose sign calls for a bound that is infinite, or multipliers outside their cone.
  Violation dual;
  // The sum of the complementarity products, which bounds the difference from the dual objective, over the size of the
  // objective.
  double gap = 0;
  double objective_scale = 1;         // that size
  std::vector<double> reduced_costs;  // cost + Qx - A'y - G'z - <F_j, Z>
};

class ProgramCheck {
 public:
  // Where the "1" comes from in a denominator such as 1 + |objective|. In the user's units it is 1. In natural units
  // it is at most 1, and shrinks with the data, and a shift of the variables does not add to the denominator.
  enum class Units { kNatural, kUsers };

  // The program must outlive this. `tolerance` is what the caller will compare the measures with.
  explicit ProgramCheck(const Program& program, double tolerance = 1e-8, Units kind_of_units = Units::kNatural);

  // Integrality is not examined.
  Feasibility feasibility(ConstVector x) const;
  // `multipliers` are the derivatives of the optimal objective in the right-hand sides, in the program's own sense.
  // There are Program::multiplier_count() of them.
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
  std::vector<double> diagonal_;  // of Q
  double tolerance_;
};

}  // namespace thw
