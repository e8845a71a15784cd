// An .nl file writes each expression in prefix notation. This reads one into a graph, with a stack in place of
// recursion, so that any depth can be read.
#pragma once

#include "io/ampl/nl_scanner.hpp"
#include "model/expression/graph.hpp"

namespace thw::ampl {

using expression::kNoNode;
using expression::NodeId;

class ExpressionReader {
 public:
  ExpressionReader(Scanner& scanner, expression::Graph& graph, size_t variables, size_t defined_variables)
      : scanner_(scanner), graph_(graph), variables_(variables), nodes_(variables + defined_variables, kNoNode) {}

  NodeId read();
  // Reads the index of a variable, which may be one that has been defined.
  NodeId read_variable();
  // Reads the index of a variable that is still to be defined, and gives the place for its expression.
  NodeId& read_undefined_variable();

 private:
  // This operator waits for its operands, which are the entries of `operands_` from `first` on.
  struct Pending {
    int code;
    size_t first;
    size_t count;
  };

  Pending read_operator();
  NodeId read_constant(char kind);
  NodeId combine(int code, std::span<const NodeId> operands);
  NodeId piecewise_linear(std::span<const NodeId> operands);

  Scanner& scanner_;
  expression::Graph& graph_;
  size_t variables_;
  // These are the nodes of the variables, and then those of the defined variables.
  std::vector<NodeId> nodes_;
  std::vector<Pending> pending_;
  std::vector<NodeId> operands_;
};

}  // namespace thw::ampl
