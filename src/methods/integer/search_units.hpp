// The origin and the units in which an integer program is searched, and the way between those and the user's.
// Objectives are those of the minimization.
#pragma once

#include "base/function_ref.hpp"
#include "methods/integer/mip.hpp"
#include "model/program/restatement.hpp"

namespace thw::integer {

class SearchUnits {
 public:
  // The search counts from 0 or from the bounds, unless the constraints keep the variables so far away that digits
  // would be lost. It then counts from whole numbers near the point that `solve_relaxation` gives.
  SearchUnits(const Program& program, FunctionRef<std::vector<double>()> solve_relaxation);

  const Restatement& restatement() const { return restatement_; }
  Mip model() const;
  // Whether the origin is so far from 0 that the objective there says nothing about the size of a gap.
  bool is_far() const;

  double users_objective(double objective) const { return offset_ + restatement_.objective_unit() * objective; }
  double search_objective(double objective) const { return (objective - offset_) / restatement_.objective_unit(); }
  // As Mip::objective_error.
  double objective_error() const { return objective_error_; }

 private:
  std::vector<double> origin_;
  Restatement restatement_;
  double offset_;
  double objective_error_;
};

}  // namespace thw::integer
