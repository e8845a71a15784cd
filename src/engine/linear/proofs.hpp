// The three proofs of a linear or quadratic program, checked on its own data. They trust nothing of a solver's.
//
// Every residual is relative to the terms of its own row or column, so that no scaling of one hides an error in it.
#pragma once

#include "model/program/program.hpp"

namespace thw {

struct Violation {
  void raise(double amount, bool row, size_t where) {
    if (!(amount <= size)) *this = {amount, row, where};
  }

  double size = 0;
  bool in_row = false;
  size_t index = 0;
};

struct Feasibility {
  double objective;
  Violation primal;
  std::vector<double> activities;  // Ax
};

// Integrality is not examined.
Feasibility check_feasibility(const Program& program, ConstVector x);

struct Optimality : Feasibility {
  double measure() const { return std::max({primal.size, dual.size, gap}); }

  // A multiplier or reduced cost whose sign calls for a bound that is infinite.
  Violation dual;
  // The sum of the complementarity products, over 1 + |objective|. It bounds the difference from the dual objective.
  double gap = 0;
  std::vector<double> reduced_costs;  // cost + Qx - A'y
};

// `multipliers` are the derivatives of the optimal objective in the right-hand sides, in the program's own sense.
Optimality check_optimality(const Program& program, ConstVector x, ConstVector multipliers);

// A ray or a Farkas vector. It proves its claim if the residual is within the tolerance and the margin is above
// rounding.
struct Disproof {
  bool holds(double tolerance) const { return residual.size <= tolerance && margin > 1e-3 * tolerance; }

  Violation residual;
  double margin = 0;
};

// y proves infeasibility if the least value of y'r over the row bounds exceeds the greatest of y'Ax over the
// variables'.
Disproof check_farkas(const Program& program, ConstVector y);

// A direction that no bound stops, and along which the objective improves without end.
Disproof check_ray(const Program& program, ConstVector ray);

// The variable or row whose lower bound exceeds its upper by most, relatively; size 0 if there is none.
Violation crossed_bounds(const Program& program);

// "variable 'x'" or "row 3", for a message.
std::string describe_place(const Program& program, const Violation& violation);

}  // namespace thw
