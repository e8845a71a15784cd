// A graph holds expressions while they are built. Each node is an operation on earlier nodes, so the list of nodes is
// in topological order, and nothing that walks it needs recursion. Equal nodes are stored once (hash consing), and
// operations on constants are folded.
#pragma once

#include <array>
#include <bit>
#include <vector>

#include "model/expression/operations.hpp"

namespace thw::expression {

using NodeId = int32_t;
inline constexpr NodeId kNoNode = -1;

struct Node {
  bool operator==(const Node&) const = default;
  // A constant keeps its bits in the first two operands, and an input its index in the first.
  double constant() const { return std::bit_cast<double>(std::array{operands[0], operands[1]}); }
  bool is_leaf() const { return op == Op::kConstant || op == Op::kInput; }

  Op op;
  std::array<NodeId, 3> operands;
};

class Graph {
 public:
  NodeId constant(double value);
  NodeId input(size_t index);
  NodeId apply(Op op, NodeId a, NodeId b = kNoNode);
  NodeId if_else(NodeId condition, NodeId if_true, NodeId if_false);

  size_t size() const { return nodes_.size(); }
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  bool is_constant(NodeId id) const { return nodes_[id].op == Op::kConstant; }
  bool is_constant(NodeId id, double value) const { return is_constant(id) && nodes_[id].constant() == value; }

 private:
  NodeId intern(const Node& node);
  size_t bucket_of(const Node& node) const;

  std::vector<Node> nodes_;
  // This hash table of the nodes has linear probing. Its size is a power of two, and it is at most half full.
  std::vector<NodeId> buckets_ = std::vector<NodeId>(64, kNoNode);
};

}  // namespace thw::expression
