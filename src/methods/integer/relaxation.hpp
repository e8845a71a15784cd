// The linear relaxation with its cuts, solved again and again by the dual simplex method from the basis that it has.
//
// Factors are kept from one solve to the next. In return nothing is concluded from them alone: a bound is the value of
// the Lagrangian at multipliers y, which holds for any y, and a row that shows infeasibility is added up anew.
#pragma once

#include <memory>

#include "methods/integer/domain.hpp"
#include "methods/simplex/dual_simplex.hpp"
#include "methods/simplex/primal_simplex.hpp"

namespace thw::integer {

// An infeasible relaxation is cut off, with an infinite bound.
enum class LpStatus { kOptimal, kCutOff, kUnbounded, kUnfinished, kFailed };

class Relaxation {
 public:
  // All that is needed to go back to an optimal basis without factoring it.
  struct Snapshot {
    BasisFactor factor;
    std::vector<int> basic;
    std::vector<Way> way;
    std::vector<double> dual;
    std::vector<double> weights;
  };

  // It takes the bounds of the integer variables from the domain, at each solve.
  Relaxation(Mip mip, const Domain& domain, Host& host, std::uint64_t seed);

  LpStatus solve(double cutoff, int64_t pivots = kUnlimited) { return optimize(cutoff, pivots, true); }
  // Faster, but the bound is proven only if the relaxation is cut off, and there are no reduced costs.
  LpStatus estimate(double cutoff, int64_t pivots) { return optimize(cutoff, pivots, false); }

  double bound() const { return bound_; }
  // Of the last optimal solve: the columns, and then the rows' activities.
  ConstVector values() const { return values_; }
  ConstVector x() const { return values().first(model_.integer.size()); }
  double reduced_cost(int j) const { return reduced_[j] * tableau_->cost_unit * inverse_units_[j]; }
  bool is_basic(int j) const { return tableau_->is_basic(j); }
  // The weights of the rows that add up to the basic variable's row of the simplex tableau.
  void tableau_weights(int j, std::vector<Term>& weights);

  // The model with the cuts as its last rows.
  const Mip& model() const { return model_; }
  // Keeps the marked rows, and appends those that `add` does.
  void change_rows(std::span<const char> kept, FunctionRef<void(Mip&)> add);

  void save(Snapshot& snapshot, bool for_many_solves);
  void restore(const Snapshot& snapshot);
  // A basis is packed as its differences from the one that there was at the last call of this.
  void set_reference_basis();
  void pack_basis(std::vector<int>& packed) const;
  void unpack_basis(std::span<const int> packed);

  // For models whose integer solutions rest on the tolerance.
  void sharpen() { tolerance_ = 1e-9; }

  int64_t pivots() const { return pivots_; }
  // Pivots, and the overhead of the solves counted in pivots.
  int64_t work() const { return pivots_ + 2 * solves_; }

 private:
  void build(std::span<const BasisStatus> statuses);
  BasisStatus status_of(int j) const;
  void take_bounds();
  LpStatus optimize(double cutoff, int64_t pivots, bool exactly);
  LpStatus take_turns(double cutoff, int64_t last_pivot, bool exactly);
  LpStatus run_dual(double cutoff, int64_t last_pivot);
  LpStatus run_primal(int64_t last_pivot);
  bool may_pivot(int64_t last_pivot);
  double price();
  bool proves_infeasibility(double margin) const;
  void read_values();

  Mip model_;
  const Domain& domain_;
  Host& host_;
  std::uint64_t seed_;
  double tolerance_ = 1e-7;
  std::unique_ptr<Tableau> tableau_;
  std::unique_ptr<DualSimplex> dual_;
  bool is_cold_ = true;
  std::vector<double> inverse_units_;
  std::vector<double> reduced_;
  std::vector<double> values_;
  double bound_ = -kInfinity;
  std::vector<BasisStatus> reference_;
  std::vector<double> last_weights_;  // of each variable, when it was last seen in the basis
  int64_t pivots_ = 0;
  int64_t solves_ = 0;
};

}  // namespace thw::integer
