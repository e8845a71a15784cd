#include "model/expression/graph.hpp"

#include <cmath>

#include "base/error.hpp"

namespace thw::expression {
namespace {

// A tape has up to three edges for each node, and indexes them by 32 bits.
constexpr size_t kMaxNodes = size_t{1} << 29;

}  // namespace

size_t Graph::bucket_of(const Node& node) const {
  constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
  auto hash = static_cast<std::uint64_t>(node.op);
  for (const NodeId operand : node.operands) {
    hash = (hash * kGoldenRatio + static_cast<std::uint32_t>(operand)) * kGoldenRatio;
    hash ^= hash >> 32;
  }
  size_t bucket = hash & (buckets_.size() - 1);
  while (buckets_[bucket] != kNoNode && nodes_[buckets_[bucket]] != node) bucket = (bucket + 1) & (buckets_.size() - 1);
  return bucket;
}

NodeId Graph::intern(const Node& node) {
  if (2 * nodes_.size() >= buckets_.size()) {
    if (nodes_.size() >= kMaxNodes) fail(ErrorCode::kMemory, "the expressions have more than {} operations", kMaxNodes);
    buckets_ = std::vector<NodeId>(2 * buckets_.size(), kNoNode);
    for (NodeId id = 0; id < std::ssize(nodes_); ++id) buckets_[bucket_of(nodes_[id])] = id;
  }
  NodeId& id = buckets_[bucket_of(node)];
  if (id != kNoNode) return id;
  nodes_.push_back(node);
  return id = static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Graph::constant(double value) {
  const auto bits = std::bit_cast<std::array<NodeId, 2>>(value);
  return intern({Op::kConstant, {bits[0], bits[1], kNoNode}});
}

NodeId Graph::input(size_t index) { return intern({Op::kInput, {static_cast<NodeId>(index), kNoNode, kNoNode}}); }

NodeId Graph::apply(Op op, NodeId a, NodeId b) {
  using enum Op;
  if (is_constant(a) && (b == kNoNode || is_constant(b)))
    return constant(expression::apply(op, nodes_[a].constant(), b == kNoNode ? 0 : nodes_[b].constant()).value);
  if ((op == kAdd && is_constant(a, 0)) || (op == kMultiply && is_constant(a, 1))) return b;
  if ((op == kAdd || op == kSubtract) && is_constant(b, 0)) return a;
  if ((op == kMultiply || op == kDivide || op == kPower) && is_constant(b, 1)) return a;
  if ((op == kMultiply && a == b) || (op == kPower && is_constant(b, 2))) return apply(kSquare, a);
  if (op == kPower && is_constant(b)) op = kConstantPower;
  // The factors of a product have one order, with a constant first.
  if (op == kMultiply && !is_constant(a) && (is_constant(b) || b < a)) std::swap(a, b);
  return intern({op, {a, b, kNoNode}});
}

NodeId Graph::if_else(NodeId condition, NodeId if_true, NodeId if_false) {
  if (is_constant(condition) && !std::isnan(nodes_[condition].constant()))
    return is_constant(condition, 0) ? if_false : if_true;
  return intern({Op::kIfElse, {condition, if_true, if_false}});
}

}  // namespace thw::expression
