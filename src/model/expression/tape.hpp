// A tape is the compiled form of some expressions: a list of instructions, each on the results of earlier ones. Its
// derivatives come from automatic differentiation (Griewank and Walther, "Evaluating Derivatives", 2008).
//
// Every value has a slot: first the inputs, then the number 1, then the result of each instruction. An edge joins an
// instruction to one of its operands. Additions and constant factors are gathered in weighted sums, which add their
// terms in the order in which they were written, so a cancellation such as t - 1.7e9 stays as exact as it was.
#pragma once

#include "model/expression/graph.hpp"

namespace thw::expression {

// This says how a slot depends on the variables.
enum class Degree : std::uint8_t { kConstant, kLinear, kQuadratic, kOther };

struct Tape {
  // The first `variable_count` inputs are differentiated by, and the others are data.
  Tape(const Graph& graph, std::span<const NodeId> roots, size_t variable_count, size_t input_count);

  size_t slots() const { return degrees.size(); }
  int32_t slot_of(size_t instruction) const { return static_cast<int32_t>(inputs + 1 + instruction); }
  Range edges_of(size_t instruction) const {
    return {static_cast<size_t>(edge_starts[instruction]), static_cast<size_t>(edge_starts[instruction + 1])};
  }
  bool varies(int32_t slot) const { return degrees[slot] != Degree::kConstant; }
  bool is_variable(int32_t slot) const { return static_cast<size_t>(slot) < variables; }
  // Returns the highest degree of an output.
  Degree degree() const;

  size_t variables;
  size_t inputs;
  std::vector<Op> ops;
  std::vector<int32_t> edge_starts{0};
  // Each edge has the slot of its operand and, in a sum, a weight.
  std::vector<int32_t> operands;
  std::vector<double> weights;
  std::vector<Degree> degrees;
  // These are the slots of the roots.
  std::vector<int32_t> outputs;
};

}  // namespace thw::expression
