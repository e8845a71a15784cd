// The nodes of the search tree, and the queue of the open ones. An open node holds one bound change and a pointer to
// its parent, and an inner node holds only what changed there. An inner node lives as long as any node below it.
#pragma once

#include <memory>

#include "base/random.hpp"
#include "methods/integer/domain.hpp"

namespace thw::integer {

// The deductions and the basis of an inner node. They only save work in its subtree, so they are kept while memory
// allows.
class NodeWarmStart : NonCopyable {
 public:
  // `total_bytes` counts the memory of all these objects.
  NodeWarmStart(std::span<const BoundChange> found, std::span<const int> packed_basis, size_t& total_bytes);
  ~NodeWarmStart() { total_bytes_ -= bytes(); }

  // Drops the basis once both children have used it, and returns whether anything is left to keep.
  bool record_child_visit();

  bool has_basis() const { return visits_ < 2; }

  std::vector<BoundChange> deductions;
  std::vector<int> basis;

 private:
  size_t bytes() const;

  size_t& total_bytes_;
  int visits_ = 0;
};

// A node that has been branched on.
struct InnerNode : NonCopyable {
  InnerNode(std::shared_ptr<InnerNode> above, const BoundChange& own_branch, double own_objective)
      : parent(std::move(above)), branch(own_branch), objective(own_objective), depth(parent ? parent->depth + 1 : 0) {}
  ~InnerNode();

  std::shared_ptr<InnerNode> parent;
  BoundChange branch;
  double objective;  // This is the dual bound of its relaxation.
  int depth;
  std::unique_ptr<NodeWarmStart> warm_start;
};

struct Node {
  std::shared_ptr<InnerNode> parent;  // The root has none.
  BoundChange branch{-1, false, 0};
  double bound = -kInfinity;
  // The branching moves its variable by this distance.
  float distance = 0;
  // The pseudocosts predict that the best solution below the node is this far above its bound.
  float estimate_gain = 0;
};

// The open nodes: a stack for the current plunge, and a heap ordered by dual bound for all others.
class NodeQueue {
 public:
  bool empty() const { return heap_.empty() && plunge_.empty(); }
  size_t size() const { return heap_.size() + plunge_.size(); }
  double least_bound() const;

  void push(Node node) { plunge_.push_back(std::move(node)); }
  // Moves nodes from the top of the stack to the heap until one has a bound below the limit. Returns whether one has.
  bool can_plunge(double limit);
  Node pop_newest();
  // These two start a plunge, so the stack must be empty. The second takes the best estimate in a random sample of the
  // nodes whose bound is below the limit.
  Node pop_best_bound();
  Node pop_best_estimate(double limit, Random& random);
  void prune(double cutoff);

 private:
  std::vector<Node> plunge_;
  std::vector<Node> heap_;
};

}  // namespace thw::integer
