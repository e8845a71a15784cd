// The shift and the scaling under which an integer program is searched, with the conversions to and from the user's
// units. All objective values are those of the minimization.
#pragma once

#include "base/function_ref.hpp"
#include "methods/integer/mip.hpp"
#include "model/program/restatement.hpp"

namespace thw::integer {

class SearchUnits {
 public:
  // The origin of each variable is 0 or one of its bounds, unless the constraints keep the variables so far from 0 that
  // digits would be lost. The origin is then an integer point near the one that `solve_relaxation` returns.
  SearchUnits(const Program& program, FunctionRef<std::vector<double>()> solve_relaxation);

  const Restatement& restatement() const { return restatement_; }
  Mip model() const;
  // Returns whether the origin is so far from 0 that the objective there is no measure for the size of a gap.
  bool is_far() const;

  double users_objective(double objective) const { return offset_ + restatement_.objective_unit() * objective; }
  double search_objective(double objective) const { return (objective - offset_) / restatement_.objective_unit(); }
  // Returns the value for Mip::objective_error.
  double objective_error() const { return objective_error_; }

 private:
  std::vector<double> origin_;
  Restatement restatement_;
  double offset_;
  double objective_error_;
};

}  // namespace thw::integer
