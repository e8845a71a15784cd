// CHUZC of the primal simplex method with Devex pricing: it chooses the entering column, whose reduced cost is largest
// relative to the norm of its edge. That norm is estimated over a reference framework of variables.
//
// Harris, "Pivot selection methods of the Devex LP code" (1973).
#pragma once

#include "methods/simplex/candidates.hpp"
#include "methods/simplex/tableau.hpp"

namespace thw {

class PrimalPricing {
 public:
  explicit PrimalPricing(const Tableau& tableau)
      : tableau_(tableau), candidates_(tableau.cost.size()), in_reference_(tableau.cost.size()) {}

  void reset_weights();

  // Must be called after the reduced cost or the weight of a variable has changed.
  void update_candidate(int j) {
    const double violation = tableau_.dual_violation(j);
    candidates_.set(j, violation > tableau_.settings.tolerance ? violation : 0);
  }
  void update_all_candidates();
  // Excludes a column from the choice until its reduced cost changes.
  void reject(int j) { candidates_.set(j, 0); }

  // Returns the entering variable, or -1 if the basis is dual feasible.
  int choose_column() { return candidates_.best(); }

  // Updates the Devex weights. It is called after the basis change, while the tableau holds the pivot column and row.
  void update(int slot, int leaving);

 private:
  const Tableau& tableau_;
  PricingCandidates candidates_;
  std::vector<char> in_reference_;
  int poor_estimates_ = 0;
};

}  // namespace thw
