// The program that a method works on: the user's own, or a restatement of it where the user's units or origin would
// defeat the method's tolerances. Findings are taken back to the user's program before they are judged.
#pragma once

#include "engine/linear/program_certifier.hpp"
#include "model/program/restatement.hpp"

namespace thw {

class WorkingProgram {
 public:
  // The user's program as it is.
  explicit WorkingProgram(const Program& users) : users_(&users) {}
  // Restated only if it has to be.
  static WorkingProgram first_choice(const Program& users, const NaturalUnits& units);
  // In natural units about this point. Solving it corrects the point, as a step of iterative refinement does.
  static WorkingProgram centred_at(const Program& users, ConstVector x);

  const Program& program() const { return restatement_ ? restatement_->program() : *users_; }
  bool is_restated() const { return restatement_ != nullptr; }

  // With `as_ray`, x is a direction.
  Finding users_finding(Finding finding, bool as_ray = false) const;
  double users_objective(double objective) const;

 private:
  const Program* users_;
  std::shared_ptr<const Restatement> restatement_;
};

}  // namespace thw
