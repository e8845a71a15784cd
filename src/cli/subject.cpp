#include "cli/subject.hpp"

#include <cmath>

#include "cli/pictures.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {

void add_landscape(Subject& subject, std::string first, std::string second) {
  subject.axes = {std::move(first), std::move(second)};
  subject.landscape = [&problem = subject.problem](const Point& x) -> Height {
    try {
      const Result check = problem.check_kkt(x);
      return {check.objective(), check.get_double("primal_residual") <= 1e-9};
    } catch (const Error&) {
      return {std::nan(""), false};
    }
  };
}

Result solve_subject(Solver& solver, const Subject& subject, const SolveArguments& arguments) {
  if (!arguments.wants_pictures()) return solve_interactively(solver, subject.problem, subject.start);
  const TracedResult traced = trace_solve(solver, arguments.method, subject);
  write_pictures(subject, {&traced.trace, 1}, arguments);
  return traced.result;
}

}  // namespace thalweg::cli
