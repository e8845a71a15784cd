// CHUZR of the dual simplex method: it chooses the leaving row, whose primal infeasibility is largest relative to the
// norm of its row of B^-1.
//
// Dual steepest edge (DSE) keeps the squared norms exact, at the price of one more FTRAN per pivot. Devex estimates
// them.
//
// Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear programming" (1992).
#pragma once

#include "methods/simplex/candidates.hpp"
#include "methods/simplex/tableau.hpp"

namespace thw {

class DualPricing {
 public:
  explicit DualPricing(Tableau& tableau);

  // Resets the weights for a new basis: to 1, or with `exactly` to the true norms, which takes a BTRAN for each row.
  void reset_weights(bool exactly);
  void reset_weight(int slot) { candidates_.weights[slot] = 1; }

  std::vector<double>& weights() { return candidates_.weights; }

  // Must be called after the value or the weight of a slot has changed.
  void update_candidate(int slot) {
    const double violation = tableau_.primal_violation(slot);
    candidates_.set(slot, violation > tableau_.settings.tolerance ? violation : 0);
  }
  // Excludes a row from the choice until its value changes.
  void reject(int slot) { candidates_.set(slot, 0); }

  // Returns the leaving slot, or -1 if the basis is primal feasible. Its row of B^-1 is left in the tableau.
  int choose_row();

  // Updates the weights, and subtracts `step` times the pivot column from the basic values. It is called before the
  // basis changes.
  void update(int slot, int entering, double step);

 private:
  void update_devex(int slot, int entering);

  Tableau& tableau_;
  PricingCandidates candidates_;
  SparseVector tau_;
  SolveStats tau_stats_;
  std::vector<char> in_reference_;
};

}  // namespace thw
