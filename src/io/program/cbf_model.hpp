// A model in the terms of CBF: x in K, Ax + b + <F, X> in K, sum_j x_j H_j + D and X positive semidefinite.
#pragma once

#include "io/program/coordinates.hpp"
#include "io/program/program_builder.hpp"

namespace thw {

// The cone of a run of consecutive variables or constraints.
struct CbfDomain {
  std::optional<ConeKind> cone;  // The linear domains F, L+, L- and L= have none.
  bool nonnegative = false;
  bool nonpositive = false;
  double exponent = 0;
  size_t size = 0;
  int64_t line = 0;
};

struct CbfModel {
  explicit CbfModel(Document& document) : inequalities(document), matrix_variables(document) {}

  Program program;  // It holds the sense, the constant, and the costs and integrality of x.
  std::vector<CbfDomain> variable_domains;
  std::vector<CbfDomain> constraint_domains;
  std::vector<Triplet> coefficients;  // These are the entries of A.
  std::vector<double> offsets;        // This is b.
  SymmetricEntries inequalities;      // These are H and D.
  // These are the matrices F. The `variable` of an entry is its constraint, or kConstant for the objective.
  SymmetricEntries matrix_variables;
};

// The lower triangle of each X becomes variables after x, column by column. The cones and matrix inequalities of the
// constraints come before those of the variables.
Program to_program(CbfModel& model, Document& document);

}  // namespace thw
