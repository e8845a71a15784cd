// The command `thalweg minimize` minimizes a formula.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/solving.hpp"
#include "cli/variables.hpp"

namespace thalweg::cli {

int run_minimize(const FormulaArguments& arguments) {
  Solver solver = make_solver(arguments.solve);
  Texts names = formula_names(arguments.formula);
  for (const std::string& constraint : arguments.constraints) add_names(constraint, names);
  const Variables variables(std::move(names), arguments, 0);
  Problem problem(Function::from_formula(arguments.formula, variables.names));
  variables.constrain(problem, arguments);
  Subject subject = variables.subject(arguments.formula, problem);
  // Without a start the library keeps clear of a pole at 0.
  if (arguments.start.empty()) subject.start.clear();
  if (arguments.solve.compares) return compare(subject, arguments.solve);

  const Result result = solve_subject(solver, subject, arguments.solve);
  const std::vector<double> x = result.x();
  Json answer = to_json(result);
  answer["names"] = {{"variables", variables.names}, {"rows", arguments.constraints}};
  answer["values"] = variables.by_name(x);
  if (!arguments.solve.json) {
    print_summary(answer);
    for (size_t j = 0; j < x.size(); ++j)
      print_row(j == 0 ? "values" : "", fmt::format("{} = {:.10g}", variables.names[j], x[j]));
    for (size_t i = 0; i < arguments.constraints.size() && result.has("multipliers"); ++i)
      print_row(i == 0 ? "multipliers" : "",
                fmt::format("{:.6g} for {}", result.get_array("multipliers")[i], arguments.constraints[i]));
    if (result.status() == Status::stalled && arguments.constraints.empty() && arguments.solve.method == "auto")
      print_row("hint", "at a kink, as of abs, min or max, try --method nelder-mead or cma-es");
  }
  deliver(answer, arguments.solve);
  return exit_code(result);
}

}  // namespace thalweg::cli
