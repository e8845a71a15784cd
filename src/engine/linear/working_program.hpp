// This is the program that a method works on. It is the user's own, or a rescaled and shifted copy where the user's
// units or origin would defeat the method's tolerances. Candidate solutions are mapped back to the user's program
// before they are checked.
#pragma once

#include "engine/linear/program_certifier.hpp"
#include "model/program/restatement.hpp"

namespace thw {

class WorkingProgram {
 public:
  // Wraps the user's program as it is.
  explicit WorkingProgram(const Program& users) : users_(&users) {}
  // Restates the program only if that is necessary.
  static WorkingProgram first_choice(const Program& users, const NaturalUnits& units);
  // Restates the program in natural units about this point. Solving it corrects the point, as a step of iterative
  // refinement does.
  static WorkingProgram centred_at(const Program& users, ConstVector x);

  const Program& program() const { return restatement_ ? restatement_->program() : *users_; }
  bool is_restated() const { return restatement_ != nullptr; }

  // With `as_ray`, x is a direction.
  CandidateSolution users_candidate(CandidateSolution candidate, bool as_ray = false) const;
  double users_objective(double objective) const;

 private:
  const Program* users_;
  std::shared_ptr<const Restatement> restatement_;
};

}  // namespace thw
