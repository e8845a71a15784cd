#include "io/ampl/nl_expressions.hpp"

#include <algorithm>

#include "base/names.hpp"

namespace thw::ampl {
namespace {

using expression::Op;

// These operators of the format are no single operation of a graph.
enum Code {
  kPositiveDifference = 6,
  kOr = 20,
  kAnd = 21,
  kGreaterEqual = 28,
  kGreater = 29,
  kNotEqual = 30,
  kNot = 34,
  kIf = 35,
  kPiecewiseLinear = 64,
  kForAll = 70,
  kExists = 71,
};

// An operator with this number of operands states the true number first.
constexpr int kList = -1;

struct Operator {
  int code;
  int operands;
  Op op;
};

constexpr Operator kOperators[] = {{0, 2, Op::kAdd},
                                   {1, 2, Op::kSubtract},
                                   {2, 2, Op::kMultiply},
                                   {3, 2, Op::kDivide},
                                   {5, 2, Op::kPower},
                                   {kPositiveDifference, 2, Op::kSubtract},
                                   {11, kList, Op::kMin},
                                   {12, kList, Op::kMax},
                                   {13, 1, Op::kFloor},
                                   {14, 1, Op::kCeil},
                                   {15, 1, Op::kAbs},
                                   {16, 1, Op::kNegate},
                                   {kOr, 2, Op::kMax},
                                   {kAnd, 2, Op::kMin},
                                   {22, 2, Op::kLess},
                                   {23, 2, Op::kLessEqual},
                                   {24, 2, Op::kEqual},
                                   {kGreaterEqual, 2, Op::kLessEqual},
                                   {kGreater, 2, Op::kLess},
                                   {kNotEqual, 2, Op::kEqual},
                                   {kNot, 1, Op::kEqual},
                                   {kIf, 3, Op::kIfElse},
                                   {37, 1, Op::kTanh},
                                   {38, 1, Op::kTan},
                                   {39, 1, Op::kSqrt},
                                   {40, 1, Op::kSinh},
                                   {41, 1, Op::kSin},
                                   {42, 1, Op::kLog10},
                                   {43, 1, Op::kLog},
                                   {44, 1, Op::kExp},
                                   {45, 1, Op::kCosh},
                                   {46, 1, Op::kCos},
                                   {47, 1, Op::kAtanh},
                                   {48, 2, Op::kAtan2},
                                   {49, 1, Op::kAtan},
                                   {50, 1, Op::kAsinh},
                                   {51, 1, Op::kAsin},
                                   {52, 1, Op::kAcosh},
                                   {53, 1, Op::kAcos},
                                   {54, kList, Op::kAdd},
                                   {kPiecewiseLinear, kList, Op::kAdd},
                                   {kForAll, kList, Op::kMin},
                                   {kExists, kList, Op::kMax}};

constexpr std::pair<int, std::string_view> kUnsupportedOperators[] = {
    {4, "mod"},          {55, "div"},      {56, "precision"},   {57, "round"},      {58, "trunc"},
    {59, "count"},       {60, "numberof"}, {61, "numberof"},    {62, "atleast"},    {63, "atmost"},
    {65, "symbolic if"}, {66, "exactly"},  {67, "not atleast"}, {68, "not atmost"}, {69, "not exactly"},
    {72, "==>"},         {73, "<==>"},     {74, "alldiff"},     {75, "not alldiff"}};

const Operator* find_operator(int64_t code) {
  const Operator* found = std::ranges::lower_bound(kOperators, code, {}, &Operator::code);
  return found != std::end(kOperators) && found->code == code ? found : nullptr;
}

}  // namespace

NodeId ExpressionReader::read_variable() {
  const size_t j = scanner_.index("the index of a variable", nodes_.size());
  if (nodes_[j] == kNoNode && j >= variables_) scanner_.refuse("variable {} is used before its V segment", j);
  return nodes_[j] != kNoNode ? nodes_[j] : nodes_[j] = graph_.input(j);
}

NodeId& ExpressionReader::read_undefined_variable() {
  const int64_t j =
      scanner_.integer("the index of a defined variable", static_cast<int64_t>(variables_), std::ssize(nodes_) - 1);
  if (nodes_[j] != kNoNode) scanner_.refuse("variable {} is defined twice", j);
  return nodes_[j];
}

NodeId ExpressionReader::read_constant(char kind) {
  if (kind == 'n') return graph_.constant(scanner_.number("a constant", /*is_finite=*/false));
  if (kind == 's') return graph_.constant(scanner_.short_number());
  if (kind == 'l') return graph_.constant(static_cast<double>(scanner_.integer("a constant", -kUnlimited, kUnlimited)));
  if (kind == 'f') scanner_.refuse_feature("imported functions");
  if (kind == 'h') scanner_.refuse_feature("strings in expressions");
  scanner_.refuse("expected an operator, a constant or a variable, but found '{}'", excerpt({&kind, 1}));
}

ExpressionReader::Pending ExpressionReader::read_operator() {
  const int64_t code = scanner_.integer("the code of an operator", 0, kUnlimited);
  const Operator* known = find_operator(code);
  if (known == nullptr) {
    for (const auto& [other, name] : kUnsupportedOperators) {
      if (other == code) scanner_.refuse_feature(fmt::format("expressions with '{}'", name));
    }
    scanner_.refuse("{} is the code of no operator", code);
  }
  if (known->operands != kList) return {known->code, operands_.size(), static_cast<size_t>(known->operands)};
  scanner_.end_record();
  const size_t count = scanner_.integer("the number of operands", 1, static_cast<int64_t>(scanner_.bytes_left()));
  return {known->code, operands_.size(), code == kPiecewiseLinear ? 2 * count : count};
}

// The operands are slopes with breakpoints between them, and then x. The function is 0 at 0.
NodeId ExpressionReader::piecewise_linear(std::span<const NodeId> operands) {
  if (!std::all_of(operands.begin(), operands.end() - 1, [&](NodeId id) { return graph_.is_constant(id); }))
    scanner_.refuse("the slopes and breakpoints of a piecewise linear term must be constants");
  const NodeId x = operands.back();
  NodeId sum = graph_.apply(Op::kMultiply, operands[0], x);
  for (size_t k = 1; k + 1 < operands.size(); k += 2) {
    const NodeId ramp = graph_.apply(Op::kSubtract, graph_.apply(Op::kMax, x, operands[k]),
                                     graph_.apply(Op::kMax, graph_.constant(0), operands[k]));
    const NodeId bend = graph_.apply(Op::kSubtract, operands[k + 1], operands[k - 1]);
    sum = graph_.apply(Op::kAdd, sum, graph_.apply(Op::kMultiply, bend, ramp));
  }
  return sum;
}

NodeId ExpressionReader::combine(int code, std::span<const NodeId> operands) {
  const Operator& known = *find_operator(code);
  const auto negation = [&](NodeId id) { return graph_.apply(Op::kEqual, id, graph_.constant(0)); };
  const NodeId a = operands.front();
  const NodeId b = operands.back();
  switch (code) {
    case kPositiveDifference:
      return graph_.apply(Op::kMax, graph_.apply(known.op, a, b), graph_.constant(0));
    case kGreaterEqual:
    case kGreater:
      return graph_.apply(known.op, b, a);
    case kNotEqual:
      return negation(graph_.apply(known.op, a, b));
    case kNot:
      return negation(a);
    case kIf:
      return graph_.if_else(a, operands[1], b);
    case kPiecewiseLinear:
      return piecewise_linear(operands);
    default:
      break;
  }
  if (known.operands == 1) return graph_.apply(known.op, a);
  const bool is_logical = code == kOr || code == kAnd || code == kForAll || code == kExists;
  const auto operand = [&](NodeId id) { return is_logical ? negation(negation(id)) : id; };
  NodeId result = operand(a);
  for (const NodeId next : operands.subspan(1)) result = graph_.apply(known.op, result, operand(next));
  return result;
}

NodeId ExpressionReader::read() {
  for (;;) {
    const char kind = scanner_.letter("the rest of an expression");
    if (kind == 'o') {
      pending_.push_back(read_operator());
    } else {
      operands_.push_back(kind == 'v' ? read_variable() : read_constant(kind));
    }
    scanner_.end_record();
    while (!pending_.empty() && operands_.size() == pending_.back().first + pending_.back().count) {
      const Pending complete = pending_.back();
      pending_.pop_back();
      operands_[complete.first] = combine(complete.code, std::span(operands_).subspan(complete.first));
      operands_.resize(complete.first + 1);
    }
    if (!pending_.empty()) continue;
    const NodeId root = operands_.back();
    operands_.clear();
    return root;
  }
}

}  // namespace thw::ampl
