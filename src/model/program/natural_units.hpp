// The units in which the coefficients of a program are nearest to 1. They follow any rescaling of the objective, a
// row or a variable, so what is measured in them does not depend on the units that the user chose.
//
// Curtis and Reid, "On the automatic scaling of matrices for Gaussian elimination" (1972): the logarithms of the units
// minimize the sum of log(|a_ij| variable_j / row_i)^2. The coefficients leave one common factor open. It is the
// smaller of two choices: that which brings the bounds and right-hand sides near 1, and that which keeps the geometric
// mean of the user's own units. The first alone would take a shifted variable for a large one.
#pragma once

#include "model/program/program.hpp"

namespace thw {

struct NaturalUnits {
  // Every unit is a power of two, so that dividing by it is exact.
  std::vector<double> variables;
  std::vector<double> rows;
  std::vector<double> cones;     // one for all the rows of a cone
  std::vector<double> matrices;  // one for each matrix inequality

  // The geometric means of |cost_j| variable_j and of |Q_jj| variable_j^2 over the entries that are not zero, or 0.
  double cost = 0;
  double curvature = 0;
  // The median size of the bounds and right-hand sides in these units, and at least 1.
  double data_size = 1;
};

NaturalUnits natural_units(const Program& program);

// Units of 1, and none for the objective.
NaturalUnits users_units(const Program& program);

// The diagonal of Q.
std::vector<double> diagonal_of_quadratic(const Program& program);

}  // namespace thw
