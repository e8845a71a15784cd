// The sparse derivatives of a tape against the chain rule, applied node by node with dense gradients and Hessians.
#include "model/expression/compiled.hpp"
#include "support/support.hpp"

namespace testing_support::expression_test {

using namespace thw::expression;

constexpr size_t kVariables = 6;

struct Dense {
  double value = 0;
  std::array<double, kVariables> gradient{};
  std::array<double, kVariables * kVariables> hessian{};
};

std::vector<Dense> by_chain_rule(const Graph& graph, In x) {
  std::vector<Dense> all(graph.size());
  for (NodeId id = 0; id < static_cast<NodeId>(graph.size()); ++id) {
    const Node& node = graph[id];
    Dense& out = all[id];
    if (node.is_leaf()) {
      out.value = node.op == Op::kConstant ? node.constant() : x[node.operands[0]];
      if (node.op == Op::kInput) out.gradient[node.operands[0]] = 1;
      continue;
    }
    const Dense a = all[node.operands[0]];
    const Dense b = node.operands[1] == kNoNode ? Dense() : all[node.operands[1]];
    const Partials first = apply(node.op, a.value, b.value);
    const SecondPartials second = second_partials(node.op, a.value, b.value, first);
    out.value = first.value;
    for (size_t i = 0; i < kVariables; ++i) {
      out.gradient[i] = first.by_a * a.gradient[i] + first.by_b * b.gradient[i];
      for (size_t j = 0, k = i * kVariables; j < kVariables; ++j, ++k) {
        out.hessian[k] = first.by_a * a.hessian[k] + first.by_b * b.hessian[k] +
                         second.aa * a.gradient[i] * a.gradient[j] +
                         second.ab * (a.gradient[i] * b.gradient[j] + b.gradient[i] * a.gradient[j]) +
                         second.bb * b.gradient[i] * b.gradient[j];
      }
    }
  }
  return all;
}

// Operands are drawn from all earlier nodes, so subexpressions are shared within rows and between them.
std::vector<NodeId> random_rows(Graph& graph, Random& random) {
  constexpr std::array kOps{Op::kAdd,      Op::kAdd,    Op::kSubtract, Op::kMultiply,
                            Op::kMultiply, Op::kNegate, Op::kSin,      Op::kMax};
  std::vector<NodeId> nodes{graph.constant(0.5), graph.constant(-1.5)};
  for (size_t j = 0; j < kVariables; ++j) nodes.push_back(graph.input(j));
  const auto any = [&] { return nodes[nodes.size() - 1 - random.below(random.below(2) == 0 ? 3 : nodes.size())]; };
  for (size_t k = 5 + random.below(25); k > 0; --k) {
    const Op op = kOps[random.below(kOps.size())];
    const NodeId a = any();
    NodeId node = op == Op::kNegate || op == Op::kSin ? graph.apply(op, a) : graph.apply(op, a, any());
    if (k % 7 == 0) node = graph.apply(Op::kDivide, node, graph.apply(Op::kCosh, graph.apply(Op::kAtan, any())));
    nodes.push_back(node);
  }
  std::vector<NodeId> rows(1 + random.below(5));
  std::ranges::generate(rows, any);
  return rows;
}

TEST(Tapes, SparseDerivativesEqualThoseOfTheChainRule) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Graph graph;
    const std::vector<NodeId> rows = random_rows(graph, random);
    const Compiled compiled({graph, rows, kVariables, kVariables}, Compiled::Jacobian::kSparse);
    CompiledEvaluator evaluator(compiled);
    const Doubles x = random.vector(kVariables);
    const Doubles weights = random.vector(rows.size());
    const Doubles v = random.vector(kVariables);
    const std::vector<Dense> expected = by_chain_rule(graph, x);

    Doubles values(rows.size());
    thw::Compressed jacobian = *compiled.jacobian_pattern;
    thw::Compressed hessian = *compiled.hessian->pattern();
    Doubles product(kVariables);
    evaluator.evaluate(x, values);
    evaluator.jacobian(jacobian.values);
    evaluator.hessian(x, weights, hessian.values);
    evaluator.hessian_product(x, weights, v, product);
    const auto expect_close = [](double found, double right) {
      EXPECT_NEAR(found, right, 1e-10 * (1 + std::abs(right)));
    };
    for (size_t r = 0; r < rows.size(); ++r) expect_close(values[r], expected[rows[r]].value);
    for (size_t i = 0; i < kVariables; ++i) {
      Doubles row(kVariables);
      for (size_t r = 0; r < rows.size(); ++r) {
        expect_close(jacobian.at(r, i), expected[rows[r]].gradient[i]);
        for (size_t j = 0; j < kVariables; ++j) row[j] += weights[r] * expected[rows[r]].hessian[i * kVariables + j];
      }
      for (size_t j = 0; j < kVariables; ++j) expect_close(hessian.at(i, j), row[j]);
      expect_close(product[i], dot(row, v));
    }
  }
}

TEST(Tapes, EqualSubexpressionsAreOneAndASumIsOneInstruction) {
  Graph graph;
  const auto wave = [&] { return graph.apply(Op::kSin, graph.apply(Op::kMultiply, graph.input(0), graph.input(1))); };
  NodeId sum = wave();
  for (size_t j = 2; j < 100; ++j)
    sum = graph.apply(Op::kSubtract, sum, graph.apply(Op::kMultiply, graph.input(j), graph.constant(3)));
  const Compiled compiled({graph, std::array{sum, wave()}, 100, 100}, Compiled::Jacobian::kSparse);
  EXPECT_EQ(compiled.tape.ops, (std::vector{Op::kMultiply, Op::kSin, Op::kSum}));
  EXPECT_EQ(compiled.jacobian_pattern->indices.size(), 102);
  // The linear variables have only their diagonal entries.
  EXPECT_EQ(compiled.hessian->pattern()->indices.size(), 102);
}

// The Hessian of (sum of x)^2 is twice the matrix of ones.
TEST(Tapes, ADenseHessianOfAShortTapeIsLeftToProducts) {
  constexpr size_t kCount = 50'000;
  Graph graph;
  NodeId sum = graph.input(0);
  for (size_t j = 1; j < kCount; ++j) sum = graph.apply(Op::kAdd, sum, graph.input(j));
  const Compiled compiled({graph, std::array{graph.apply(Op::kSquare, sum)}, kCount, kCount},
                          Compiled::Jacobian::kSparse);
  EXPECT_FALSE(compiled.hessian.has_value());
  Doubles product(kCount);
  CompiledEvaluator(compiled).hessian_product(Doubles(kCount), Doubles{1}, Doubles(kCount, 1), product);
  EXPECT_EQ(product, Doubles(kCount, 2 * kCount));
}

}  // namespace testing_support::expression_test
