// Chooses the column that enters in the primal method: the one whose reduced cost is largest beside the length of its
// edge, measured over a reference set of variables.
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

  void note(int j) {
    const double violation = tableau_.dual_violation(j);
    candidates_.set(j, violation > tableau_.settings.tolerance ? violation : 0);
  }
  void note_all();
  // Leaves a column out until its reduced cost changes.
  void pass_over(int j) { candidates_.set(j, 0); }

  // -1 if no column gains.
  int choose() { return candidates_.best(); }

  // After the exchange, with its column and pivot row still in the tableau.
  void advance(int slot, int leaving);

 private:
  const Tableau& tableau_;
  Candidates candidates_;
  std::vector<char> in_reference_;
  int poor_estimates_ = 0;
};

}  // namespace thw
