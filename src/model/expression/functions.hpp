// These functions make objectives, residuals and constraints from compiled expressions.
#pragma once

#include "model/constraints.hpp"
#include "model/expression/tape.hpp"
#include "model/functions/function.hpp"

namespace thw::expression {

// The tape has one output.
FunctionPtr objective(Tape tape);

// The tape has an output for each constraint.
ConstraintFunctionPtr constraint_function(Tape tape);

// Residual i is the tape's one output on row i of the data, less observed[i]. The rows follow each other in `data`.
FunctionPtr curve(Tape tape, std::vector<double> data, std::vector<double> observed);

// This is the function  constant + gradient'x + x'Hx / 2.  The Hessian has both triangles and no zeros.
struct Polynomial {
  double constant = 0;
  std::vector<double> gradient;
  Compressed hessian;
};

// Expands the tape's one output. Returns nothing unless it is at most quadratic, with finite coefficients and a Hessian
// that is not too dense.
std::optional<Polynomial> as_polynomial(const Tape& tape);

}  // namespace thw::expression
