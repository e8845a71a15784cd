#include "methods/preparation.hpp"

#include "engine/certifiers.hpp"
#include "methods/sets/catalog.hpp"
#include "methods/sets/polyhedron.hpp"
#include "methods/solver.hpp"
#include "model/program/edits.hpp"

namespace thw {

PreparedView prepare_view(const MethodInfo& method, const Problem& problem, const Options& options,
                          const Hooks& hooks) {
  PreparedView prepared{View(problem, form_of(method.problem_class))};
  const Program* program = problem.stored_program();
  if (program == nullptr || form_of(method.problem_class) == View::Form::kProgram) return prepared;
  const bool needs_polyhedron = method.problem_class == ProblemClass::kComposite && program->rows() > 0;
  if (!needs_polyhedron && !has_crossed_bounds(*program)) return prepared;

  Budget budget(options, hooks.cancel.get(), hooks.outer_check);
  budget.clock().resume();
  const auto check_budget = [&](double ahead) { budget.check_interrupts(ahead); };
  const InterruptCheck check(check_budget);
  const InterruptScope scope(&check);
  try {
    Program constraints = sets::constraints_of(*program);
    normalize_bounds(constraints);
    Result feasibility = Solver("simplex").solve_nested(Problem(constraints));
    if (feasibility.text("status") == "infeasible") {
      prepared.ending = {Status::kInfeasible, feasibility.text("message")};
      prepared.evidence = std::move(feasibility);
    } else if (needs_polyhedron) {
      prepared.view.replace_linear_constraints(sets::polyhedron(constraints));
    }
  } catch (const Ending& ending) {
    prepared.ending = ending;
  }
  prepared.seconds = budget.seconds();
  return prepared;
}

}  // namespace thw
