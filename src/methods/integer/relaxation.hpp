// The LP relaxation with its cuts, which the dual simplex method solves repeatedly from a warm start.
//
// The factorization is kept from one solve to the next, so no conclusion rests on it alone. A dual bound is the value
// of the Lagrangian at multipliers y, which is valid for any y, and a Farkas row is recomputed from the matrix.
#pragma once

#include <memory>

#include "methods/integer/domain.hpp"
#include "methods/simplex/dual_simplex.hpp"
#include "methods/simplex/primal_simplex.hpp"

namespace thw::integer {

// An infeasible relaxation has the status kCutOff and an infinite bound.
enum class LpStatus { kOptimal, kCutOff, kUnbounded, kUnfinished, kFailed };

class Relaxation {
 public:
  // Holds all that is needed to return to an optimal basis without refactoring it.
  struct Snapshot {
    BasisFactor factor;
    std::vector<int> basic;
    std::vector<NonbasicMove> move;
    std::vector<double> dual;
    std::vector<double> weights;
  };

  // Each solve reads the bounds of the integer variables from the domain.
  Relaxation(Mip mip, const Domain& domain, Host& host, std::uint64_t seed);

  LpStatus solve(double cutoff, int64_t pivots = kUnlimited) { return optimize(cutoff, pivots, true); }
  // This faster solve serves strong branching. Its bound is proven only if it is cut off, and it gives no reduced
  // costs.
  LpStatus estimate(double cutoff, int64_t pivots) { return optimize(cutoff, pivots, false); }

  double bound() const { return bound_; }
  // Returns the values of the columns and then the row activities, from the last optimal solve.
  ConstVector values() const { return values_; }
  ConstVector x() const { return values().first(model_.integer.size()); }
  double reduced_cost(int j) const { return reduced_[j] * tableau_->cost_unit * inverse_units_[j]; }
  bool is_basic(int j) const { return tableau_->is_basic(j); }
  // Computes the row of B^-1 of a basic variable: the weights with which the rows add up to its row of the tableau.
  void basis_inverse_row(int j, std::vector<SparseEntry>& weights);

  // Returns the model, whose last rows are the cuts.
  const Mip& model() const { return model_; }
  // Keeps the rows that are flagged in `kept`, and then lets `add` append rows.
  void change_rows(std::span<const char> kept, FunctionRef<void(Mip&)> add);

  void save(Snapshot& snapshot, bool for_many_solves);
  void restore(const Snapshot& snapshot);
  // Makes the current basis the reference. A packed basis lists only its differences from the reference.
  void set_reference_basis();
  void pack_basis(std::vector<int>& packed) const;
  void unpack_basis(std::span<const int> packed);

  // Tightens the feasibility tolerance, for models whose integral points prove feasible only within it.
  void tighten_tolerance() { tolerance_ = kTightestTolerance; }

  int64_t pivots() const { return pivots_; }
  // Measures work in pivots, and counts the overhead of a solve as two of them.
  int64_t work() const { return pivots_ + 2 * solves_; }

 private:
  void build(std::span<const BasisStatus> statuses);
  BasisStatus status_of(int j) const;
  void load_domain_bounds();
  LpStatus optimize(double cutoff, int64_t pivots, bool prove_bound);
  LpStatus solve_with_clean_up(double cutoff, int64_t last_pivot, bool prove_bound);
  LpStatus run_dual(double cutoff, int64_t last_pivot);
  LpStatus run_primal(int64_t last_pivot);
  bool may_pivot(int64_t last_pivot);
  double compute_safe_bound();
  bool proves_infeasibility(double margin) const;

  Mip model_;
  const Domain& domain_;
  Host& host_;
  std::uint64_t seed_;
  double tolerance_ = kSimplexTolerance;
  std::unique_ptr<Tableau> tableau_;
  std::unique_ptr<DualSimplex> dual_;
  bool is_cold_ = true;
  std::vector<double> inverse_units_;
  std::vector<double> reduced_;
  std::vector<double> values_;
  double bound_ = -kInfinity;
  std::vector<BasisStatus> reference_;
  std::vector<double> last_weights_;  // Each variable keeps the DSE weight that it had when it was last basic.
  int64_t pivots_ = 0;
  int64_t solves_ = 0;
};

}  // namespace thw::integer
