// The command `thalweg solve` solves a model from a file.
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/model.hpp"
#include "cli/report.hpp"
#include "cli/solving.hpp"
#include "cli/subject.hpp"

namespace thalweg::cli {
namespace {

constexpr size_t kShownValues = 12;

std::string name_of(const Program& model, std::int64_t j) {
  const std::string name = model.variable_name(j);
  return name.empty() ? fmt::format("x{}", j) : name;
}

void print_nonzeros(const Program& model, const std::vector<double>& x) {
  size_t nonzeros = 0;
  for (size_t j = 0; j < x.size(); ++j) {
    if (x[j] == 0 || ++nonzeros > kShownValues) continue;
    print_row(nonzeros == 1 ? "values" : "",
              fmt::format("{} = {:.10g}", name_of(model, static_cast<std::int64_t>(j)), x[j]));
  }
  if (nonzeros > kShownValues) {
    print_row("", fmt::format("... ({} are not 0; see --output)", nonzeros));
  } else if (nonzeros < x.size()) {
    print_row(nonzeros == 0 ? "values" : "", nonzeros == 0 ? "all are 0" : "the others are 0");
  }
}

Json with_names(const Program& model, const Result& result) {
  Json json = to_json(result);
  Json variables = Json::array();
  Json rows = Json::array();
  for (std::int64_t j = 0; j < model.dimension(); ++j) variables.push_back(model.variable_name(j));
  // A file has its nonlinear rows first.
  for (std::int64_t i = 0; i < model.nonlinear_rows(); ++i) rows.push_back("");
  for (std::int64_t i = 0; i < model.rows(); ++i) rows.push_back(model.row_name(i));
  json["names"] = {{"variables", std::move(variables)}, {"rows", std::move(rows)}};
  return json;
}

}  // namespace

int run_solve(const ModelSolveArguments& arguments) {
  Solver solver = make_solver(arguments.solve, {arguments.model.file}, History::off);
  require_output("--write-basis", arguments.write_basis, arguments.model.file);
  Program model = read_model(arguments.model);
  if (!arguments.read_basis.empty()) model.read_basis(arguments.read_basis);
  Subject subject{describe(model), model, model.start(), model.maximizes()};
  if (!arguments.start.empty()) subject.start = model.read_solution(arguments.start);
  if (model.dimension() == 2 && model.cone_count() + model.matrix_inequality_count() == 0)
    add_landscape(subject, name_of(model, 0), name_of(model, 1));
  if (arguments.solve.compares) return compare(subject, arguments.solve);
  const Result result = solve_subject(solver, subject, arguments.solve);

  if (arguments.solve.json) {
    fmt::print("{}", json_text(with_names(model, result)));
  } else {
    print_row("model", describe(model));
    print_summary(result);
    if (result.status() != Status::infeasible && !std::isnan(result.objective())) print_nonzeros(model, result.x());
  }
  if (const std::string& output = arguments.solve.output; !output.empty())
    model.is_program() ? model.write_solution(result, output)
                       : write_file(output, json_text(with_names(model, result)));
  if (!arguments.write_basis.empty()) {
    if (result.has("basis.variables")) {
      model.warm_start(result).write_basis(arguments.write_basis);
    } else {
      print_warnings({fmt::format("the solve ended without a basis, so {} is not written", arguments.write_basis)});
    }
  }
  return exit_code(result);
}

}  // namespace thalweg::cli
