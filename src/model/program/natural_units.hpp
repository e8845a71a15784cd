// The natural units of a program are the scale factors that bring its coefficients nearest to 1. They follow any
// rescaling of the objective, a row or a variable, so a quantity measured in them does not depend on the user's units.
//
// Curtis and Reid, "On the automatic scaling of matrices for Gaussian elimination" (1972): the logarithms of the units
// minimize the sum of log(|a_ij| variable_j / row_i)^2. The coefficients leave one common factor undetermined. The
// smaller of two choices is taken: the factor that brings the bounds and right-hand sides near 1, and the factor that
// keeps the geometric mean of the user's own units. The first alone would mistake a shifted variable for a large one.
#pragma once

#include "model/program/program.hpp"

namespace thw {

struct NaturalUnits {
  // Every unit is a power of two, so that dividing by it is exact.
  std::vector<double> variables;
  std::vector<double> rows;
  std::vector<double> cones;     // All rows of a cone share one unit.
  std::vector<double> matrices;  // Each matrix inequality has one unit.

  // These are the geometric means of the nonzero |cost_j| variable_j and |Q_jj| variable_j^2, or 0 if there are none.
  double cost = 0;
  double curvature = 0;
  // This is the median size of the bounds and right-hand sides in these units, but at least 1.
  double data_size = 1;
};

NaturalUnits natural_units(const Program& program);

// Returns units of 1 for the variables and constraints, and 0 for the cost and the curvature.
NaturalUnits users_units(const Program& program);

std::vector<double> diagonal_of_quadratic(const Program& program);

}  // namespace thw
