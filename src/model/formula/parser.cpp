#include "model/formula/parser.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_map>

#include "base/error.hpp"
#include "base/names.hpp"
#include "model/formula/tokens.hpp"

namespace thw::formula {
namespace {

constexpr int kDeepestNesting = 500;
constexpr size_t kLongestText = size_t{64} << 20;

std::string shown(const Token& token) {
  return token.kind == Token::Kind::kEnd ? "the end" : fmt::format("'{}'", excerpt(token.text));
}

using expression::Graph;
using expression::kNoNode;
using expression::NodeId;
using expression::Op;

// This finds the input that a name stands for. If no names are given, it accepts every name and collects them.
struct Inputs {
  Inputs() : collects(true) {}
  explicit Inputs(const Names& given) : names(given.begin(), given.end()) {
    for (const std::string_view name : names)
      require(places.emplace(name, places.size()).second, "the name '{}' is given twice", excerpt(name));
  }

  bool collects = false;
  std::vector<std::string_view> names;
  std::unordered_map<std::string_view, size_t> places;
};

struct Relation {
  NodeId root = kNoNode;
  double lower = -kInfinity;
  double upper = kInfinity;
};

// This is a recursive-descent parser for one text.
class Parser {
 public:
  Parser(std::string_view text, Inputs& inputs, Graph& graph) : tokens_(text), inputs_(inputs), graph_(graph) {
    require(text.size() <= kLongestText, "the formula has {} bytes, and the limit is {}", text.size(), kLongestText);
  }

  NodeId whole_expression() { return finish(sum()); }

  // A constant side of the relation stays a bound, so that the multiplier is the sensitivity to that constant.
  Relation relation() {
    const NodeId left = sum();
    const Token sign = tokens_.peek();
    if (!is_comparison(sign)) {
      finish(left);
      if (!inputs_.collects) tokens_.refuse(sign.offset, "a constraint needs <=, >= or =");
      return {left};
    }
    tokens_.take();
    Relation relation{sum()};
    const auto bound = [&](bool is_right, NodeId side) {
      if (!sign.is(is_right ? ">=" : "<=")) relation.upper = graph_[side].constant();
      if (!sign.is(is_right ? "<=" : ">=")) relation.lower = graph_[side].constant();
    };
    if (graph_.is_constant(left)) {
      bound(false, left);
      const Token second = tokens_.peek();
      if (!sign.is("=") && tokens_.take_if(sign.text)) {
        const NodeId end = sum();
        if (!graph_.is_constant(end)) tokens_.refuse(second.offset, "both ends of a range must be constant");
        bound(true, end);
      }
    } else if (graph_.is_constant(relation.root)) {
      bound(true, std::exchange(relation.root, left));
    } else {
      relation.root = apply(Op::kSubtract, left, relation.root, sign);
      bound(true, graph_.constant(0));
    }
    finish(relation.root);
    return relation;
  }

 private:
  static bool is_comparison(const Token& token) { return token.is("<=") || token.is(">=") || token.is("="); }

  NodeId finish(NodeId root) const {
    if (tokens_.peek().kind != Token::Kind::kEnd) expected("an operator");
    return root;
  }

  [[noreturn]] void expected(std::string_view what) const {
    const Token& found = tokens_.peek();
    const bool is_factor = found.is_name() || found.is("(") || found.kind == Token::Kind::kNumber;
    tokens_.refuse(found.offset, fmt::format("expected {}, but found {}{}", what, shown(found),
                                             is_factor ? "; a product needs a *" : ""));
  }

  NodeId apply(Op op, NodeId a, NodeId b, const Token& place) {
    const NodeId result = graph_.apply(op, a, b);
    if (graph_.is_constant(result) && !std::isfinite(graph_[result].constant()))
      tokens_.refuse(place.offset, "this has no finite value");
    return result;
  }

  NodeId chain(std::string_view signs, Op first, Op second, NodeId (Parser::*operand)()) {
    NodeId left = (this->*operand)();
    while (tokens_.peek().is(signs.substr(0, 1)) || tokens_.peek().is(signs.substr(1))) {
      const Token sign = tokens_.take();
      left = apply(sign.text[0] == signs[0] ? first : second, left, (this->*operand)(), sign);
    }
    return left;
  }
  NodeId sum() { return chain("+-", Op::kAdd, Op::kSubtract, &Parser::product); }
  NodeId product() { return chain("*/", Op::kMultiply, Op::kDivide, &Parser::factor); }

  // A power binds tighter than a sign before it, and groups from the right.
  NodeId factor() {
    const Token first = tokens_.peek();
    if (++depth_ > kDeepestNesting)
      tokens_.refuse(first.offset, fmt::format("this is nested more than {} deep", kDeepestNesting));
    NodeId result = tokens_.take_if("-")   ? apply(Op::kNegate, factor(), kNoNode, first)
                    : tokens_.take_if("+") ? factor()
                                           : atom();
    if (const Token sign = tokens_.peek(); tokens_.take_if("^")) result = apply(Op::kPower, result, factor(), sign);
    --depth_;
    return result;
  }

  NodeId atom() {
    if (tokens_.take_if("(")) {
      const NodeId inner = sum();
      if (!tokens_.take_if(")")) expected("')'");
      return inner;
    }
    if (tokens_.peek().kind == Token::Kind::kNumber) return graph_.constant(tokens_.take().number);
    if (!tokens_.peek().is_name()) expected("a number, a name or '('");
    const Token name = tokens_.take();
    const bool is_plain = name.kind == Token::Kind::kName;
    if (is_plain && tokens_.take_if("(")) return call(name);
    return is_plain && name.text == "pi" ? graph_.constant(std::numbers::pi) : input(name);
  }

  NodeId input(const Token& name) {
    constexpr size_t kShownNames = 20;
    auto& [collects, names, places] = inputs_;
    if (collects && places.emplace(name.text, names.size()).second) names.push_back(name.text);
    const auto place = places.find(name.text);
    if (place != places.end()) return graph_.input(place->second);
    tokens_.refuse(name.offset, fmt::format("{} is unknown; the names are {}{}", shown(name),
                                            join_names(std::span(names).first(std::min(names.size(), kShownNames))),
                                            names.size() > kShownNames ? ", ..." : ""));
  }

  // min and max take any number of arguments.
  NodeId call(const Token& name) {
    const auto functions = expression::named_operations();
    const auto function = std::ranges::find(functions, name.text, &expression::NamedOperation::name);
    if (function == functions.end()) {
      std::vector<std::string_view> all;
      for (const expression::NamedOperation& known : functions) all.push_back(known.name);
      tokens_.refuse(name.offset, fmt::format("{} is no function, and a product needs a *. The functions are {}",
                                              shown(name), join_names(all)));
    }
    const Op op = function->op;
    NodeId result = sum();
    if (function->operands == 1) result = apply(op, result, kNoNode, name);
    if (function->operands == 2 && !tokens_.peek().is(",")) expected("',' and a second argument");
    for (bool more = function->operands == 2; more && tokens_.take_if(","); more = op == Op::kMin || op == Op::kMax)
      result = apply(op, result, sum(), name);
    if (!tokens_.take_if(")")) expected("')'");
    return result;
  }

  Tokens tokens_;
  Inputs& inputs_;
  Graph& graph_;
  int depth_ = 0;
};

}  // namespace

NodeId parse_expression(std::string_view text, const Names& names, Graph& graph) {
  Inputs inputs(names);
  return Parser(text, inputs, graph).whole_expression();
}

Relations parse_relations(std::span<const std::string> texts, const Names& names, Graph& graph) {
  Inputs inputs(names);
  Relations all;
  for (const std::string& text : texts) {
    const Relation relation = Parser(text, inputs, graph).relation();
    all.roots.push_back(relation.root);
    all.lower.push_back(relation.lower);
    all.upper.push_back(relation.upper);
  }
  return all;
}

Names names_in(std::string_view text) {
  Inputs inputs;
  Graph graph;
  Parser(text, inputs, graph).relation();
  return {inputs.names.begin(), inputs.names.end()};
}

}  // namespace thw::formula
