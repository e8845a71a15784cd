// Cuts from a weighted sum of rows. Each variable is measured from its nearest bound, which for a continuous one may
// depend on an integer variable. That gives a mixed knapsack, whose cuts are written in the columns again.
#pragma once

#include "methods/integer/cuts/cut_pool.hpp"
#include "methods/integer/cuts/knapsack.hpp"
#include "methods/integer/probing.hpp"
#include "methods/integer/subproblem.hpp"

namespace thw::integer {

// It serves one optimal relaxation. Variables are its columns and then its rows' activities.
class RowCuts {
 public:
  RowCuts(const Subproblem& problem, const Probing& probing, CutPool& pool);

  // The sum is an equation with the right-hand side 0.
  const SparseVector& sum() const { return sum_; }
  void clear() {
    sum_.clear();
    sum_terms_ = 0;
  }
  void add_row(int row, double weight);

  // From the sum and from its negative. Returns whether a cut was kept.
  bool derive(bool with_covers);
  // The terms visited so far.
  int64_t work() const { return work_; }

  // How far a continuous column or an activity is from its nearest bound.
  double distance(int variable) const {
    return std::min(anchors_[variable][0].distance, anchors_[variable][1].distance);
  }
  // Whether a row is no more than a bound of one variable that depends on another.
  bool is_variable_bound(int row) const;

 private:
  // The bound offset + slope * x[column], or the offset alone if the column is -1.
  struct Anchor {
    int column = -1;
    double slope = 0;
    double offset = 0;
    double distance = 0;
  };

  void find_anchors(const Probing& probing);
  void offer_anchor(int variable, bool upper, Anchor anchor);
  double largest_entry(int variable) const;
  double reach(int variable) const;
  bool make_knapsack(double sign, bool as_flow_cover);
  bool add_continuous(int variable, double weight, bool as_flow_cover);
  bool keep(const Knapsack& inequality);

  const Mip& model_;
  const Domain& domain_;
  ConstVector values_;
  CutPool& pool_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<char> whole_;
  std::vector<std::array<Anchor, 2>> anchors_;  // the lower, and the upper
  SparseVector sum_;
  double sum_terms_ = 0;  // the sizes of all that went into it
  SparseVector gathered_;
  Knapsack knapsack_;
  Knapsack copy_;
  // Whether the knapsack for a flow cover would be another.
  bool has_flow_cover_ = false;
  int64_t work_ = 0;
};

}  // namespace thw::integer
