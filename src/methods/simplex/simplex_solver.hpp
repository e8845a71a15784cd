// One simplex solve of one Lp. The dual method shifts and perturbs costs, and the primal method shifts and perturbs
// bounds. Each cleans up after the other, until a basis is optimal for the original costs and bounds.
#pragma once

#include <optional>

#include "methods/simplex/dual_simplex.hpp"
#include "methods/simplex/primal_simplex.hpp"

namespace thw {

class SimplexSolver {
 public:
  // If `statuses` is empty, the solve starts from initial_basis().
  SimplexSolver(const Lp& lp, const SimplexSettings& settings, std::span<const BasisStatus> statuses);

  // Makes one pivot, or returns how the solve has ended.
  Outcome iterate();

  // Returns the basic solution for the original costs and bounds, even in the middle of a phase.
  LpPoint point();
  Tableau& tableau() { return tableau_; }
  bool in_phase_one() const { return runs_primal_ ? primal_->in_phase_one() : dual_->in_phase_one(); }

 private:
  void begin_primal();
  void begin_dual(DualSimplex::Start start);

  Tableau tableau_;
  std::optional<DualSimplex> dual_;
  std::optional<PrimalSimplex> primal_;
  bool runs_primal_ = false;
  bool is_unshifted_ = false;
  int switches_ = 0;
};

}  // namespace thw
