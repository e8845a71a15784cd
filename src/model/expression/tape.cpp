#include "model/expression/tape.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/error.hpp"

namespace thw::expression {
namespace {

// The compiler makes two passes over the graph. The first goes down from the roots, and finds the nodes that need a
// slot of their own. The second emits an instruction for each of those.
class Compiler {
 public:
  Compiler(const Graph& graph, Tape& tape)
      : graph_(graph), tape_(tape), uses_(graph.size()), slots_(graph.size(), -1) {}

  void compile(std::span<const NodeId> roots) {
    for (const NodeId root : roots) uses_[root] = Use::kSlot;
    for (auto id = static_cast<NodeId>(graph_.size()); id-- > 0;) {
      if (uses_[id] != Use::kNone && !graph_[id].is_leaf()) mark_operands(id);
    }
    for (NodeId id = 0; id < std::ssize(slots_); ++id) {
      if (uses_[id] == Use::kSlot) slots_[id] = emit(id);
    }
    for (const NodeId root : roots) tape_.outputs.push_back(slots_[root]);
  }

 private:
  // A partial sum that only begins one longer sum is inlined there.
  enum class Use : std::uint8_t { kNone, kInlined, kSlot };

  // A term without a node is a constant.
  struct Term {
    double weight;
    NodeId node;
  };

  bool is_addition(NodeId id) const { return graph_[id].op == Op::kAdd || graph_[id].op == Op::kSubtract; }

  // Returns a node as a constant or as a constant multiple of another node, if it is one.
  std::optional<Term> as_multiple(NodeId id) const {
    const Node& node = graph_[id];
    const auto [a, b, unused] = node.operands;
    if (node.op == Op::kConstant) return Term{node.constant(), kNoNode};
    if (node.op == Op::kNegate) return Term{-1, a};
    if (node.op == Op::kMultiply && graph_.is_constant(a)) return Term{graph_[a].constant(), b};
    if (node.op == Op::kDivide && graph_.is_constant(b) && std::isnormal(1 / graph_[b].constant()))
      return Term{1 / graph_[b].constant(), a};
    return std::nullopt;
  }
  Term term_of(NodeId id) const { return as_multiple(id).value_or(Term{1, id}); }

  void need_slot(NodeId id) {
    if (id != kNoNode) uses_[id] = Use::kSlot;
  }

  void mark_operands(NodeId id) {
    const auto [a, b, unused] = graph_[id].operands;
    if (is_addition(id)) {
      need_slot(term_of(b).node);
      if (is_addition(a) && uses_[a] == Use::kNone) {
        uses_[a] = Use::kInlined;
      } else {
        need_slot(term_of(a).node);
      }
    } else if (const std::optional<Term> multiple = as_multiple(id)) {
      need_slot(multiple->node);
    } else {
      for (const NodeId operand : graph_[id].operands) need_slot(operand);
    }
  }

  void add_edge(const Term& term) {
    tape_.operands.push_back(term.node == kNoNode ? static_cast<int32_t>(tape_.inputs) : slots_[term.node]);
    tape_.weights.push_back(term.weight);
  }

  void add_terms_of_sum(NodeId id) {
    terms_.clear();
    do {
      Term term = term_of(graph_[id].operands[1]);
      if (graph_[id].op == Op::kSubtract) term.weight = -term.weight;
      terms_.push_back(term);
      id = graph_[id].operands[0];
    } while (uses_[id] == Use::kInlined);
    add_edge(term_of(id));
    std::for_each(terms_.rbegin(), terms_.rend(), [&](const Term& term) { add_edge(term); });
  }

  Degree degree_of(Op op, std::span<const int32_t> operands) const {
    int highest = 0;
    int total = 0;
    for (const int32_t slot : operands) {
      highest = std::max(highest, static_cast<int>(tape_.degrees[slot]));
      total += static_cast<int>(tape_.degrees[slot]);
    }
    if (op == Op::kSum || highest == 0) return static_cast<Degree>(highest);
    if (op != Op::kMultiply && op != Op::kSquare) return Degree::kOther;
    return static_cast<Degree>(std::min(op == Op::kSquare ? 2 * total : total, static_cast<int>(Degree::kOther)));
  }

  int32_t emit(NodeId id) {
    const Node& node = graph_[id];
    if (node.op == Op::kInput) {
      THW_INVARIANT(static_cast<size_t>(node.operands[0]) < tape_.inputs);
      return node.operands[0];
    }
    Op op = Op::kSum;
    if (is_addition(id)) {
      add_terms_of_sum(id);
    } else if (const std::optional<Term> multiple = as_multiple(id)) {
      add_edge(*multiple);
    } else {
      op = node.op;
      for (const NodeId operand : node.operands) {
        if (operand != kNoNode) add_edge({0, operand});
      }
    }
    tape_.degrees.push_back(degree_of(op, std::span(tape_.operands).subspan(tape_.edge_starts.back())));
    tape_.edge_starts.push_back(static_cast<int32_t>(tape_.operands.size()));
    tape_.ops.push_back(op);
    return tape_.slot_of(tape_.ops.size() - 1);
  }

  const Graph& graph_;
  Tape& tape_;
  std::vector<Use> uses_;
  std::vector<int32_t> slots_;
  std::vector<Term> terms_;
};

}  // namespace

Tape::Tape(const Graph& graph, std::span<const NodeId> roots, size_t variable_count, size_t input_count)
    : variables(variable_count), inputs(input_count), degrees(variable_count, Degree::kLinear) {
  degrees.resize(inputs + 1, Degree::kConstant);
  Compiler(graph, *this).compile(roots);
}

Degree Tape::degree() const {
  Degree highest = Degree::kConstant;
  for (const int32_t slot : outputs) highest = std::max(highest, degrees[slot]);
  return highest;
}

}  // namespace thw::expression
