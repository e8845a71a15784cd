// The dual simplex method. An iteration is CHUZR, BTRAN, PRICE, CHUZC (the ratio test), FTRAN and the updates. The
// method keeps the basis dual feasible, by cost shifting where it must, and counters degeneracy by cost perturbation.
// It ends with a primal feasible basis or a Farkas vector. The caller removes the shifts and the perturbation.
//
// Phase 1 is the same iteration on artificial bounds, which make the dual objective the sum of the dual
// infeasibilities: Fourer, "Notes on the dual simplex method" (1994).
#pragma once

#include "methods/simplex/dual_pricing.hpp"
#include "methods/simplex/dual_ratio.hpp"

namespace thw {

class DualSimplex {
 public:
  // A cold start perturbs the costs at once, and the others only when they stall. A clean-up skips phase 1.
  enum class Start { kCold, kWarm, kCleanUp };

  explicit DualSimplex(Tableau& tableau);

  // The basis must be factored.
  void begin(Start start);
  // Continues phase 2 after the bounds or the basis have changed. The reduced costs must be those of the basis.
  void resume();
  Outcome iterate();
  // Returns how much the pivots have raised the objective, measured with the shifted costs of each pivot.
  double objective_gain() const { return objective_gain_; }
  // Returns the pricing weight of each slot.
  std::vector<double>& weights() { return pricing_.weights(); }
  bool in_phase_one() const { return phase_one_; }

 private:
  void perturb_costs();
  bool needs_phase_one() const;
  void set_phase(bool one);
  void correct_duals();
  void rebuild();
  void recompute();
  void flip_bounds();
  void pivot(int slot, const DualRatioTest::Choice& choice, bool leaves_at_upper);

  Tableau& tableau_;
  DualPricing pricing_;
  DualRatioTest ratio_test_;
  SparseVector flipped_;
  SolveStats flip_stats_;
  bool phase_one_ = false;
  int degenerate_pivots_ = 0;
  double objective_gain_ = 0;
};

}  // namespace thw
