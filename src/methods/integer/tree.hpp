// The branch-and-bound tree, with best-bound node selection and plunging. From the selected node the search goes depth
// first, which needs no refactorization, as long as the dual bound stays in the lower part of the gap. Every second
// plunge starts from a node with a good estimate instead.
//
// path_ holds the inner nodes from the root to the current node, one for each depth, with their marks in the trail of
// the domain. Switching nodes backtracks to the common ancestor and replays the bound changes below it.
#pragma once

#include <functional>
#include <optional>

#include "methods/integer/branching.hpp"
#include "methods/integer/node_queue.hpp"

namespace thw::integer {

class Tree {
 public:
  // The relaxation must have been solved at the root, or have failed there. `at_node` runs the heuristics. It is called
  // at the first node of each plunge if the relaxation is optimal and fractional, and must leave it solved.
  Tree(Subproblem& problem, bool is_root_solved, int reliability, std::function<void()> at_node);

  bool is_exhausted() const { return open_.empty(); }
  // Returns the dual bound on the solutions below the cutoff, which is infinite if there are none.
  double bound() const {
    return std::min(open_.least_bound(), unresolved_bound_ > problem_.cutoff() ? kInfinity : unresolved_bound_);
  }
  size_t open_nodes() const { return open_.size(); }
  // Returns the work of the node relaxations alone, in the units of Relaxation::work().
  int64_t work() const { return work_; }

  // Returns false if it was interrupted, in which case the node is still open.
  bool process_node();

  // Backtracks to the root, and applies reduced-cost fixing and propagation with the current cutoff. Returns false if
  // that leaves no improving solution.
  bool tighten_root();

 private:
  enum class NodeOutcome { kClosed, kBranched, kInterrupted };
  struct RootReducedCost {
    int column;
    double value;
    double reduced_cost;
  };
  struct PathEntry {
    std::shared_ptr<InnerNode> inner;
    size_t mark;  // The trail of the domain has this length after the changes of the node.
  };

  bool prefers_down(const SparseEntry& variable) const;
  double plunge_limit() const;
  Node start_plunge();
  bool move_to(const std::shared_ptr<InnerNode>& inner);
  void load_parent_basis(InnerNode& inner);
  LpStatus solve_initial_lp(const Node& node);
  LpStatus solve();
  NodeOutcome solve_node(Node& node, bool is_plunging);
  bool is_closed_by_solution();
  std::optional<SparseEntry> fallback_variable(bool has_solution) const;
  NodeOutcome handle_unreliable_lp(const Node& node, bool has_solution, double objective);
  void branch(const Node& node, const SparseEntry& variable, double objective);

  Subproblem& problem_;
  Branching branching_;
  std::function<void()> at_node_;
  size_t warm_start_bytes_ = 0;
  NodeQueue open_;
  std::vector<PathEntry> path_;
  size_t root_mark_;
  // These are the node whose basis is loaded in the relaxation, and the node whose basis is in the snapshot.
  std::shared_ptr<InnerNode> solved_;
  std::shared_ptr<InnerNode> saved_;
  Relaxation::Snapshot snapshot_;
  std::vector<BoundChange> deductions_;
  std::vector<int> packed_;
  std::vector<double> root_x_;
  std::vector<RootReducedCost> root_reduced_costs_;
  double root_bound_;
  double root_cutoff_ = kInfinity;
  double pruned_at_ = kInfinity;
  // This is the least bound of the nodes that could be neither closed nor branched on.
  double unresolved_bound_ = kInfinity;
  double plunge_start_;  // This is the dual bound of the first node of the plunge.
  int64_t plunges_ = 0;
  int backtracks_ = 0;
  int64_t work_ = 0;
  int64_t solves_ = 0;
};

}  // namespace thw::integer
