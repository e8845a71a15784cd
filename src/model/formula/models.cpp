#include "model/formula/models.hpp"

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "model/expression/functions.hpp"

namespace thw::formula {
namespace {

expression::Tape compile(std::string_view text, const Names& inputs, size_t variables) {
  expression::Graph graph;
  const expression::NodeId root = parse_expression(text, inputs, graph);
  return {graph, {&root, 1}, variables, inputs.size()};
}

}  // namespace

FunctionPtr objective(std::string_view text, const Names& variables) {
  expression::Tape tape = compile(text, variables, variables.size());
  require(!variables.empty(), "the formula has no variable");
  return expression::objective(std::move(tape));
}

std::shared_ptr<const Constraints> constraints(std::span<const std::string> texts, const Names& variables) {
  expression::Graph graph;
  const Relations relations = parse_relations(texts, variables, graph);
  return std::make_shared<const Constraints>(
      expression::constraint_function({graph, relations.roots, variables.size(), variables.size()}), relations.lower,
      relations.upper);
}

FunctionPtr curve(std::string_view text, const Names& parameters, const Names& columns, const Matrix& data,
                  ConstVector observed) {
  Names inputs = parameters;
  inputs.insert(inputs.end(), columns.begin(), columns.end());
  expression::Tape tape = compile(text, inputs, parameters.size());
  require(!parameters.empty(), "the formula has no parameter");
  require_finite(observed, "observed");
  require_memory_for(checked_product(data.rows(), data.cols()));
  std::vector<double> rows(data.rows() * data.cols());
  data.for_each_entry([&](size_t i, size_t j, double value) { rows[i * data.cols() + j] = value; });
  return expression::curve(std::move(tape), std::move(rows), {observed.begin(), observed.end()});
}

}  // namespace thw::formula
