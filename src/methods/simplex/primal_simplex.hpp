// The two-phase primal simplex method. An iteration is CHUZC, FTRAN, CHUZR (the ratio test), BTRAN, PRICE and the
// updates. The method keeps the basis primal feasible, by bound shifting where it must, and counters degeneracy by
// bound perturbation. It ends with a dual feasible basis, a ray or a Farkas vector. The caller removes the shifts and
// the perturbation.
//
// Phase 1 minimizes the sum of the primal infeasibilities. An infeasible variable has the cost 1 or -1, and only the
// bound that it violates blocks it.
#pragma once

#include "methods/simplex/primal_pricing.hpp"
#include "methods/simplex/primal_ratio.hpp"

namespace thw {

class PrimalSimplex {
 public:
  explicit PrimalSimplex(Tableau& tableau) : tableau_(tableau), pricing_(tableau) {}

  // The basis must be factored.
  void begin();
  Outcome iterate();
  bool in_phase_one() const { return infeasibilities_ > 0; }

 private:
  void recompute(bool allow_phase_one);
  void rebuild();
  void perturb(int slot);
  bool pivot(int entering, double direction, const BlockingRow& blocking);
  void record_ray(int entering, double direction);

  Tableau& tableau_;
  PrimalPricing pricing_;
  int infeasibilities_ = 0;
  int degenerate_pivots_ = 0;
  bool perturbing_ = false;
};

}  // namespace thw
