#include "engine/linear/working_program.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// The methods' own scaling copes with units within this factor of the natural ones.
constexpr double kOrdinaryUnits = 0x1p17;
// At this distance from 0 a variable has lost the digits that a tolerance of 1e-8 asks for.
constexpr double kFarOrigin = 1e6;
// A sum of squares as large as the square of this makes its cone lose those digits.
constexpr double kOrdinaryBalance = 3e3;

}  // namespace

WorkingProgram WorkingProgram::first_choice(const Program& users, const NaturalUnits& units) {
  WorkingProgram working(users);
  std::vector<double> origin = far_corner(users, kFarOrigin);
  if (has_extreme_units(units, kOrdinaryUnits) || kernels::max_norm(origin) > 0 ||
      Restatement::has_unbalanced_cone(users, kOrdinaryBalance))
    working.restatement_ = std::make_shared<Restatement>(users, std::move(origin), 1);
  return working;
}

WorkingProgram WorkingProgram::centred_at(const Program& users, ConstVector x) {
  WorkingProgram working(users);
  std::vector<double> origin =
      kernels::max_norm(x) < kInfiniteBound ? std::vector(x.begin(), x.end()) : far_corner(users, 0);
  working.restatement_ = std::make_shared<Restatement>(users, std::move(origin), 1);
  return working;
}

CandidateSolution WorkingProgram::users_candidate(CandidateSolution candidate, bool as_ray) const {
  if (!restatement_) return candidate;
  if (!candidate.x.empty())
    candidate.x = as_ray ? restatement_->users_direction(candidate.x) : restatement_->users_point(candidate.x);
  if (!candidate.multipliers.empty()) candidate.multipliers = restatement_->users_multipliers(candidate.multipliers);
  return candidate;
}

double WorkingProgram::users_objective(double objective) const {
  return restatement_ ? restatement_->objective_at_origin() + restatement_->objective_unit() * objective : objective;
}

}  // namespace thw
