// This finds the simplest form of a model from an .nl file, so that it reaches the methods for that form.
#include <algorithm>
#include <numeric>

#include "io/ampl/nl_model.hpp"
#include "kernels/vector.hpp"
#include "linalg/definiteness.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/expression/compiled.hpp"
#include "model/expression/functions.hpp"
#include "model/program/edits.hpp"
#include "model/program/stored.hpp"

namespace thw::ampl {
namespace {

using expression::Compiled;
using expression::NodeId;
using expression::Op;
using expression::Tape;

// A Hessian that is semidefinite within this relative error counts as convex.
constexpr double kConvexityRounding = 1e-12;

Tape compile(const NlModel& model, std::span<const NodeId> roots) {
  return {model.graph, roots, model.program.variables(), model.program.variables()};
}

NodeId with_term(expression::Graph& graph, NodeId sum, double weight, size_t variable) {
  if (weight == 0) return sum;
  return graph.apply(Op::kAdd, sum, graph.apply(Op::kMultiply, graph.constant(weight), graph.input(variable)));
}

// Returns the number of rows up to the last nonlinear one. Writers put the nonlinear rows first.
size_t count_nonlinear_rows(const NlModel& model) {
  const Tape tape = compile(model, model.rows);
  size_t count = model.rows.size();
  while (count > 0 && tape.degrees[tape.outputs[count - 1]] <= expression::Degree::kLinear) --count;
  return count;
}

// Takes the first `count` rows out of the program.
std::shared_ptr<const Constraints> extract_nonlinear_rows(const Place& file, NlModel& model, size_t count) {
  Program& program = model.program;
  for (size_t i = 0; i < count; ++i) {
    for_entries(program.matrix, i,
                [&](int32_t j, double value) { model.rows[i] = with_term(model.graph, model.rows[i], value, j); });
    if (program.row_lower[i] > program.row_upper[i]) {
      file.refuse_at(0, fmt::format("nonlinear constraint {} has the lower bound {}, above its upper bound {}", i,
                                    program.row_lower[i], program.row_upper[i]));
    }
  }
  auto constraints = std::make_shared<const Constraints>(
      expression::constraint_function(compile(model, std::span(model.rows).first(count))),
      ConstVector(program.row_lower).first(count), ConstVector(program.row_upper).first(count));
  std::vector<int64_t> extracted(count);
  std::iota(extracted.begin(), extracted.end(), 0);
  delete_rows(program, extracted);
  model.rows.erase(model.rows.begin(), model.rows.begin() + std::ssize(extracted));
  return constraints;
}

// The expression of a linear row is mostly 0, but may be a constant or use linear defined variables. This moves it into
// the matrix and the bounds.
void absorb_affine_expressions(const Place& file, NlModel& model) {
  if (std::ranges::all_of(model.rows, [&](NodeId id) { return model.graph.is_constant(id, 0); })) return;
  Program& program = model.program;
  const Compiled compiled(compile(model, model.rows), Compiled::Jacobian::kSparse);
  std::vector<double> constants(program.rows());
  std::vector<double> entries(compiled.jacobian_pattern->indices.size());
  expression::CompiledEvaluator evaluator(compiled);
  evaluator.evaluate(std::vector<double>(program.variables()), constants);
  evaluator.jacobian(entries);
  if (!(kernels::max_norm(constants) + kernels::max_norm(entries) < kInfiniteBound))
    file.refuse_at(0, "a linear constraint has a constant or a coefficient that is infinite or undefined");
  SparseBuilder sum(program.rows(), program.variables());
  program.matrix.for_each([&](int i, int j, int64_t k) { sum.add(i, j, program.matrix.values[k]); });
  compiled.jacobian_pattern->for_each([&](int i, int j, int64_t k) { sum.add(i, j, entries[k]); });
  program.matrix = without_zeros(sum.build().by_rows());
  for (size_t i = 0; i < program.rows(); ++i)
    set_row_bounds(program, i, program.row_lower[i] - constants[i], program.row_upper[i] - constants[i]);
}

// Moves the objective into the program if it is linear, or convex and quadratic.
bool absorb_objective(Program& program, const Tape& tape) {
  std::optional<expression::Polynomial> polynomial = expression::as_polynomial(tape);
  if (!polynomial || !is_nearly_semidefinite(polynomial->hessian, program.sense(), kConvexityRounding)) return false;
  program.constant = stored(polynomial->constant);
  std::ranges::transform(polynomial->gradient, program.cost.begin(), stored);
  if (!polynomial->hessian.values.empty()) program.quadratic = std::move(polynomial->hessian);
  return true;
}

}  // namespace

Problem to_problem(const Place& file, NlModel model) {
  Program& program = model.program;
  const size_t nonlinear = count_nonlinear_rows(model);
  std::shared_ptr<const Constraints> constraints;
  if (nonlinear > 0) constraints = extract_nonlinear_rows(file, model, nonlinear);
  absorb_affine_expressions(file, model);
  for (size_t j = 0; j < program.variables(); ++j)
    model.objective = with_term(model.graph, model.objective, std::exchange(program.cost[j], 0), j);
  Tape objective = compile(model, {&model.objective, 1});
  model.graph = {};
  // A problem with a function lists its nonlinear rows before its linear ones, as the file does.
  const bool is_program = !constraints && absorb_objective(program, objective);
  if (!is_program && program.variables() == 0) file.refuse_at(0, "the objective is a constant that is not finite");
  Problem problem = is_program ? Problem(Program()) : Problem(expression::objective(std::move(objective)));
  problem.edit_program() = std::move(program);
  problem.set_constraints(std::move(constraints));
  problem.set_start(std::move(model.start));
  return problem;
}

}  // namespace thw::ampl
