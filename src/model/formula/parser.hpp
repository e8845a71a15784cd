// These functions parse formulas from text. docs/formulas.md describes the language.
#pragma once

#include <string>

#include "model/formula/expression.hpp"

namespace thw::formula {

using Names = std::vector<std::string>;

// Input k is names[k].
Expression parse_expression(std::string_view text, const Names& names);

// A relation states lower <= expression <= upper.
struct Relation {
  Expression expression;
  double lower = -kInfinity;
  double upper = kInfinity;
};

Relation parse_relation(std::string_view text, const Names& names);

// Returns the names in an expression or a relation, in the order of their first use.
Names names_in(std::string_view text);

}  // namespace thw::formula
