// These functions parse formulas from text. docs/formulas.md describes the language.
#pragma once

#include <string>

#include "model/expression/graph.hpp"

namespace thw::formula {

using Names = std::vector<std::string>;

// Both add their expressions to `graph`, in which input k is names[k].
expression::NodeId parse_expression(std::string_view text, const Names& names, expression::Graph& graph);

// Relation i states lower[i] <= roots[i] <= upper[i].
struct Relations {
  std::vector<expression::NodeId> roots;
  std::vector<double> lower;
  std::vector<double> upper;
};

Relations parse_relations(std::span<const std::string> texts, const Names& names, expression::Graph& graph);

// Returns the names in an expression or a relation, in the order of their first use.
Names names_in(std::string_view text);

}  // namespace thw::formula
