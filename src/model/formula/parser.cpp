#include "model/formula/parser.hpp"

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

// This is a recursive-descent parser. Each rule of the grammar leaves its result as the last node.
class Parser {
 public:
  // If no names are given, the parser accepts every name and collects them.
  Parser(std::string_view text, const Names* names) : tokens_(text), collects_(names == nullptr) {
    require(text.size() <= kLongestText, "the formula has {} bytes, and the limit is {}", text.size(), kLongestText);
    for (size_t k = 0; names != nullptr && k < names->size(); ++k) {
      require(places_.emplace((*names)[k], static_cast<int>(k)).second, "the name '{}' is given twice",
              excerpt((*names)[k]));
    }
    if (names != nullptr) known = *names;
  }

  Expression expression() {
    sum();
    return finish();
  }

  // A constant side of the relation stays a bound, so that the multiplier is the sensitivity to that constant.
  Relation relation() {
    const int left = sum();
    const Token sign = tokens_.peek();
    if (!is_comparison(sign)) {
      Expression whole = finish();
      if (!collects_) tokens_.refuse(sign.offset, "a constraint needs <=, >= or =");
      return {std::move(whole)};
    }
    tokens_.take();
    Relation relation;
    const auto bound = [&](bool is_right, double value) {
      if (!sign.is(is_right ? ">=" : "<=")) relation.upper = value;
      if (!sign.is(is_right ? "<=" : ">=")) relation.lower = value;
    };
    if (nodes_.back().is_constant()) {
      bound(false, take_constant());
      sum();
      const Token second = tokens_.peek();
      if (!sign.is("=") && tokens_.take_if(sign.text)) {
        if (!nodes_[sum()].is_constant()) tokens_.refuse(second.offset, "both ends of a range must be constant");
        bound(true, take_constant());
      }
    } else if (const int right = sum(); nodes_[right].is_constant()) {
      bound(true, take_constant());
    } else {
      apply("-", left, right, sign);
      bound(true, 0);
    }
    relation.expression = finish();
    return relation;
  }

  Names known;

 private:
  static bool is_comparison(const Token& token) { return token.is("<=") || token.is(">=") || token.is("="); }

  Expression finish() {
    if (tokens_.peek().kind != Token::Kind::kEnd) expected("an operator");
    return std::move(nodes_);
  }

  [[noreturn]] void expected(std::string_view what) const {
    const Token& found = tokens_.peek();
    const bool is_factor = !nodes_.empty() && (found.is_name() || found.is("(") || found.kind == Token::Kind::kNumber);
    tokens_.refuse(found.offset, fmt::format("expected {}, but found {}{}", what, shown(found),
                                             is_factor ? "; a product needs a *" : ""));
  }

  int add(const Node& node) {
    nodes_.push_back(node);
    return static_cast<int>(nodes_.size()) - 1;
  }

  double take_constant() {
    const double value = nodes_.back().constant;
    nodes_.pop_back();
    return value;
  }

  int apply(std::string_view name, int a, int b, const Token& place) {
    const Operation* operation = find_operation(name);
    if (!nodes_[a].is_constant() || (b >= 0 && !nodes_[b].is_constant())) return add({operation, a, b});
    const double second = b >= 0 ? take_constant() : 0;
    const double value = operation->apply(take_constant(), second).value;
    if (!std::isfinite(value)) tokens_.refuse(place.offset, "this has no finite value");
    return add({.constant = value});
  }

  int chain(std::string_view one, std::string_view other, int (Parser::*operand)()) {
    int left = (this->*operand)();
    while (tokens_.peek().is(one) || tokens_.peek().is(other)) {
      const Token sign = tokens_.take();
      left = apply(sign.text, left, (this->*operand)(), sign);
    }
    return left;
  }
  int sum() { return chain("+", "-", &Parser::product); }
  int product() { return chain("*", "/", &Parser::factor); }

  // A power binds tighter than a sign before it, and groups from the right.
  int factor() {
    const Token first = tokens_.peek();
    if (++depth_ > kDeepestNesting)
      tokens_.refuse(first.offset, fmt::format("this is nested more than {} deep", kDeepestNesting));
    int result = tokens_.take_if("-") ? apply("negate", factor(), -1, first) : tokens_.take_if("+") ? factor() : atom();
    if (const Token sign = tokens_.peek(); tokens_.take_if("^")) result = apply("^", result, factor(), sign);
    --depth_;
    return result;
  }

  int atom() {
    if (tokens_.take_if("(")) {
      const int inner = sum();
      if (!tokens_.take_if(")")) expected("')'");
      return inner;
    }
    if (tokens_.peek().kind == Token::Kind::kNumber) return add({.constant = tokens_.take().number});
    if (!tokens_.peek().is_name()) expected("a number, a name or '('");
    const Token name = tokens_.take();
    const bool is_plain = name.kind == Token::Kind::kName;
    if (is_plain && tokens_.take_if("(")) return call(name);
    return is_plain && name.text == "pi" ? add({.constant = std::numbers::pi}) : input(name);
  }

  int input(const Token& name) {
    if (collects_ && places_.emplace(name.text, static_cast<int>(known.size())).second) known.emplace_back(name.text);
    const auto place = places_.find(name.text);
    if (place != places_.end()) return add({.a = place->second});
    const std::vector<std::string_view> some(known.begin(),
                                             known.begin() + std::min<std::ptrdiff_t>(std::ssize(known), 20));
    tokens_.refuse(name.offset, fmt::format("{} is unknown; the names are {}{}", shown(name), join_names(some),
                                            some.size() < known.size() ? ", ..." : ""));
  }

  // min and max take any number of arguments.
  int call(const Token& name) {
    const Operation* function = name.text == "negate" ? nullptr : find_operation(name.text);
    if (function == nullptr) {
      std::vector<std::string_view> all;
      for (const Operation& operation : operations()) {
        if (operation.name.size() > 1 && operation.name != "negate") all.push_back(operation.name);
      }
      tokens_.refuse(name.offset, fmt::format("{} is no function, and a product needs a *. The functions are {}",
                                              shown(name), join_names(all)));
    }
    int result = sum();
    if (function->operands == 1) result = apply(name.text, result, -1, name);
    if (function->operands == 2 && !tokens_.peek().is(",")) expected("',' and a second argument");
    for (bool more = function->operands == 2; more && tokens_.take_if(",");
         more = name.text == "min" || name.text == "max")
      result = apply(name.text, result, sum(), name);
    if (!tokens_.take_if(")")) expected("')'");
    return result;
  }

  Tokens tokens_;
  bool collects_;
  std::unordered_map<std::string_view, int> places_;
  Expression nodes_;
  int depth_ = 0;
};

}  // namespace

Expression parse_expression(std::string_view text, const Names& names) { return Parser(text, &names).expression(); }

Relation parse_relation(std::string_view text, const Names& names) { return Parser(text, &names).relation(); }

Names names_in(std::string_view text) {
  Parser parser(text, nullptr);
  parser.relation();
  return std::move(parser.known);
}

}  // namespace thw::formula
