// Best-bound search with plunging: from the node with the least bound it goes depth first, which needs no new
// factorization, for as long as the bound stays in the lower part of the gap. Some plunges start from a node that
// promises a good solution instead.
#pragma once

#include <functional>
#include <optional>

#include "methods/integer/branching.hpp"
#include "methods/integer/open_nodes.hpp"

namespace thw::integer {

class Tree {
 public:
  // The relaxation has been solved at the root, or has failed there. `at_node` is called at the first node of each
  // plunge that has an optimal relaxation with fractional variables, and must leave that solved.
  Tree(Subproblem& problem, bool is_root_solved, int reliability, std::function<void()> at_node);

  bool is_exhausted() const { return open_.empty(); }
  // On the solutions that are better than the cutoff; infinite if there are none.
  double bound() const {
    return std::min(open_.least_bound(), lost_bound_ > problem_.cutoff() ? kInfinity : lost_bound_);
  }
  size_t open_nodes() const { return open_.size(); }
  // Of the nodes themselves, in the units of Relaxation::work().
  int64_t work() const { return work_; }

  // False if it was interrupted, and the node is still open.
  bool process_node();

  // Goes to the root, and tightens its domain by a new cutoff. False if that leaves no points.
  bool tighten_root();

 private:
  enum class Fate { kClosed, kBranched, kInterrupted };
  struct Resting {
    int column;
    double value;
    double reduced_cost;
  };
  struct Place {
    std::shared_ptr<Fork> fork;
    size_t mark;  // of the domain, with the fork's changes
  };

  bool prefers_down(const Term& variable) const;
  double plunge_limit() const;
  Node start_plunge();
  bool move_to(const std::shared_ptr<Fork>& fork);
  void warm_start(Fork& fork);
  LpStatus solve_first(const Node& node);
  LpStatus solve();
  Fate settle(Node& node, bool is_plunging);
  bool is_settled_by_solution();
  std::optional<Term> doubtful_variable(bool has_solution) const;
  Fate settle_doubt(const Node& node, bool has_solution, double objective);
  void branch(const Node& node, const Term& variable, double objective);

  Subproblem& problem_;
  Branching branching_;
  std::function<void()> at_node_;
  size_t optional_bytes_ = 0;
  OpenNodes open_;
  std::vector<Place> path_;
  size_t root_mark_;
  // The fork whose basis the relaxation has, and the one of the snapshot.
  std::shared_ptr<Fork> solved_;
  std::shared_ptr<Fork> saved_;
  Relaxation::Snapshot snapshot_;
  std::vector<BoundChange> deductions_;
  std::vector<int> packed_;
  std::vector<double> root_x_;
  std::vector<Resting> root_resting_;
  double root_bound_;
  double root_cutoff_ = kInfinity;
  double pruned_at_ = kInfinity;
  // The least bound of the nodes that could be neither closed nor branched on.
  double lost_bound_ = kInfinity;
  double plunge_start_;  // its first bound
  int64_t plunges_ = 0;
  int backtracks_ = 0;
  int64_t work_ = 0;
  int64_t solves_ = 0;
};

}  // namespace thw::integer
