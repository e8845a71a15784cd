// This replaces a semidefinite program in primal standard form by its dual. If the matrix inequalities only say that a
// matrix of variables is semidefinite, an order n brings about n^2 / 2 variables and a Schur complement of that order.
// The dual has one variable for each constraint instead.
#pragma once

#include <optional>

#include "engine/linear/program_certifier.hpp"

namespace thw::interior {

class Dualization {
 public:
  // Returns nothing unless the program is of this kind and its dual is much smaller. Without `objective` the costs are
  // taken as 0.
  static std::optional<Dualization> of(const Program& program, bool objective);

  // The dual is a minimization. Its optimum is the negative of that of the program, when that is written as a
  // minimization.
  const Program& dual() const { return dual_; }
  // Maps a solution of the dual back to the program. Formulation::finding() explains `as_ray`.
  CandidateSolution primal_candidate(const CandidateSolution& of_dual, bool as_ray) const;

 private:
  // This is the matrix entry that a variable stands for, which equals value * x + constant.
  struct Position {
    int inequality = -1;
    int row = 0;
    int col = 0;
    double value = 0;
    double constant = 0;
  };

  explicit Dualization(const Program& program) : program_(&program), positions_(program.variables()) {}

  bool find_positions();
  Compressed add_dual_variables();
  void add_dual_constraints(const Compressed& by_variable, bool objective);

  const Program* program_;
  std::vector<Position> positions_;
  // For each variable of the dual, this is the multiplier that it adds to, or -1 if it belongs to the bound of a
  // variable.
  std::vector<int64_t> multiplier_of_;
  Program dual_;
};

}  // namespace thw::interior
