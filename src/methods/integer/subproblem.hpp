// A presolved model with its domain and its relaxation. The cuts, the heuristics and the branching all work on it.
#pragma once

#include "methods/integer/pseudocosts.hpp"
#include "methods/integer/relaxation.hpp"

namespace thw::integer {

class Subproblem {
 public:
  Subproblem(Mip model, Host& owner, Pseudocosts& learned, std::uint64_t seed);

  // Returns the objective cutoff: no solution that improves on the incumbent has an objective above it.
  double cutoff() const;
  // Rounds a dual bound up to the next value that the objective can take.
  double rounded_up(double bound) const;

  // Propagates the domain, with the objective cutoff as a row.
  bool propagate();
  bool impose(const BoundChange& change) {
    domain.tighten(change);
    return propagate();
  }

  // Solves the relaxation and, if it is optimal, updates `fractional`.
  LpStatus solve(int64_t pivots = kUnlimited);
  // Lists the integer variables that are fractional in the relaxation, with their values.
  void find_fractional(std::vector<SparseEntry>& found) const;

  // Reduced-cost fixing: it imposes the bounds that follow from the cutoff and the reduced costs of an optimal
  // relaxation, and appends them to `changes`. Returns false if the node is cut off.
  bool fix_by_reduced_costs(std::vector<BoundChange>& changes);

  // Offers the rounded solution of the relaxation, if each fractional variable has a direction without locks.
  void simple_rounding();

  const Mip mip;
  Host& host;
  Pseudocosts& pseudocosts;
  Domain domain;
  Relaxation lp;
  Random random;
  std::vector<int> integers;
  // The up-locks and down-locks of a column count the rows that it can violate by rising, and by falling.
  std::vector<std::array<int, 2>> locks;
  std::vector<SparseEntry> fractional;

 private:
  double step_;
  double cost_size_;
};

// A variable at a bound with the reduced cost d can move by at most gap / |d| before the objective passes the cutoff.
inline BoundChange bound_by_reduced_cost(int column, double bound, double reduced_cost, double gap) {
  const double steps = std::floor(gap / std::abs(reduced_cost) + kIntegerTolerance);
  return {column, reduced_cost > 0, reduced_cost > 0 ? bound + steps : bound - steps};
}

}  // namespace thw::integer
