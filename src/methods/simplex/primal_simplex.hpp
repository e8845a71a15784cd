// The two-phase primal simplex method. It keeps the basic values within their bounds, shifting bounds where it must,
// and ends at a dual feasible basis, a ray or a Farkas vector. The caller takes the shifts back.
//
// Phase 1 minimizes the sum of the violations. A violating variable has the cost 1 or -1, and its violated bound is
// the only one that blocks it.
#pragma once

#include "methods/simplex/primal_pricing.hpp"
#include "methods/simplex/primal_ratio.hpp"

namespace thw {

class PrimalSimplex {
 public:
  explicit PrimalSimplex(Tableau& tableau) : tableau_(tableau), pricing_(tableau) {}

  // The tableau is factored.
  void begin();
  Outcome iterate();
  bool in_phase_one() const { return violators_ > 0; }

 private:
  void recompute(bool may_violate);
  void rebuild();
  void perturb(int slot);
  void move_basics(double step);
  bool pivot(int entering, double direction, const Blocker& blocker);
  void record_ray(int entering, double direction);

  Tableau& tableau_;
  PrimalPricing pricing_;
  int violators_ = 0;
  int degenerate_pivots_ = 0;
  bool perturbing_ = false;
};

}  // namespace thw
