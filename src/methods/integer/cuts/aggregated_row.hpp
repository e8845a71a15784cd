// Cuts from an aggregation of rows. Bound substitution measures each variable from its closest bound, which for a
// continuous variable may be a variable bound that depends on an integer one. That gives a mixed knapsack, whose MIR,
// cover and flow cover cuts are then written in terms of the columns again.
#pragma once

#include "methods/integer/cuts/cut_pool.hpp"
#include "methods/integer/cuts/knapsack.hpp"
#include "methods/integer/probing.hpp"
#include "methods/integer/subproblem.hpp"

namespace thw::integer {

// An object is valid for one optimal relaxation. Its variables are the columns and then the row activities.
class AggregatedRow {
 public:
  AggregatedRow(const Subproblem& problem, const Probing& probing, CutPool& pool);

  // The aggregation is an equation with the right-hand side 0.
  const SparseVector& sum() const { return sum_; }
  void clear() {
    sum_.clear();
    sum_terms_ = 0;
  }
  void add_row(int row, double weight);

  // Separates cuts from the aggregation and from its negative. Returns whether the pool kept one.
  bool separate(bool with_covers);
  // Returns the number of terms visited so far.
  int64_t work() const { return work_; }

  // Returns the distance of a continuous column or a row activity from its closest bound.
  double distance(int variable) const {
    return std::min(closest_bounds_[variable][0].distance, closest_bounds_[variable][1].distance);
  }
  // Returns whether a row only bounds one continuous variable in terms of one integer variable.
  bool is_variable_bound(int row) const;

 private:
  // The bound is offset + slope * x[column], or the offset alone if the column is -1.
  struct VariableBound {
    int column = -1;
    double slope = 0;
    double offset = 0;
    double distance = 0;
  };

  void find_variable_bounds(const Probing& probing);
  void consider_variable_bound(int variable, bool upper, VariableBound bound);
  double largest_entry(int variable) const;
  double typical_size(int variable) const;
  bool make_knapsack(double sign, bool as_flow_cover);
  bool add_continuous(int variable, double weight, bool as_flow_cover);
  bool add_to_pool(const Knapsack& inequality);

  const Mip& model_;
  const Domain& domain_;
  ConstVector values_;
  CutPool& pool_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<char> integer_;
  std::vector<std::array<VariableBound, 2>> closest_bounds_;  // The lower bound comes first.
  SparseVector sum_;
  double sum_terms_ = 0;  // This adds up the sizes of all terms that went into sum_.
  SparseVector gathered_;
  Knapsack knapsack_;
  Knapsack copy_;
  // This is set if the bound substitution for a flow cover would give a different knapsack.
  bool has_flow_cover_ = false;
  int64_t work_ = 0;
};

}  // namespace thw::integer
