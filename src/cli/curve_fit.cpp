// The command `thalweg curve-fit` fits a formula to a table by least squares.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <thalweg/cpp/dataset.hpp>
#include <thalweg/cpp/diagnostics.hpp>

#include "cli/data_file.hpp"
#include "cli/solving.hpp"
#include "cli/start_guess.hpp"

namespace thalweg::cli {
namespace {

bool has(const Texts& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// Returns the names by which the formula refers to the columns. If it uses none of their headings, a single column is
// x, and several are x1, x2 and so on.
Texts column_names(const Dataset& data, const Texts& used) {
  Texts columns = data.names("features");
  const auto is_used = [&](const std::string& name) { return has(used, name); };
  if (std::any_of(columns.begin(), columns.end(), is_used)) return columns;
  const Texts own = columns;
  for (size_t k = 0; k < columns.size(); ++k)
    columns[k] = columns.size() == 1 && is_used("x") ? "x" : fmt::format("x{}", k + 1);
  if (std::any_of(columns.begin(), columns.end(), is_used)) return columns;
  throw std::runtime_error(fmt::format("the model names none of the columns, which are {}", fmt::join(own, ", ")));
}

void print_fit(const Variables& parameters, const Result& result, const Result& spread) {
  const std::vector<double> x = result.x();
  const std::vector<double> errors = spread.get_array("standard_errors");
  for (size_t j = 0; j < x.size(); ++j) {
    const bool on_bound = x[j] == parameters.lower[j] || x[j] == parameters.upper[j];
    print_row(j == 0 ? "parameters" : "", fmt::format("{} = {:.10g}  {}{}", parameters.names[j], x[j],
                                                      std::isinf(errors[j])   ? "is not determined by the data"
                                                      : std::isnan(errors[j]) ? "with too few rows for a standard error"
                                                                              : fmt::format("\u00b1 {:.4g}", errors[j]),
                                                      on_bound ? ", on its bound" : ""));
  }
  print_row("residuals", fmt::format("standard deviation {:.6g}, on {} degrees of freedom",
                                     spread.get_double("residual_deviation"), spread.get_int("degrees_of_freedom")));
}

}  // namespace

int run_curve_fit(const CurveFitArguments& arguments) {
  const FormulaArguments& model = arguments.model;
  Solver solver = make_solver(model.solve, {arguments.data.file});
  Texts names = formula_names(model.formula);
  const Dataset data = read_labelled_table(arguments.data);
  const std::string label = data.names("label").at(0);
  if (!data.names("classes").empty())
    throw std::runtime_error(fmt::format("column '{}' has text, and a curve needs numbers", label));
  if (has(names, label))
    throw std::runtime_error(
        fmt::format("the model names '{}', the column that it is to predict; --label picks another", label));
  const Texts columns = column_names(data, names);
  std::erase_if(names, [&](const std::string& name) { return has(columns, name); });
  Variables parameters(std::move(names), model, 1);
  const Function residuals =
      Function::from_curve(model.formula, parameters.names, data.features(), columns, data.labels());
  if (model.start.empty()) guess_start_if_flat(residuals, data.features(), data.labels(), parameters);
  Problem problem(residuals);
  parameters.constrain(problem, model);
  const Subject subject = parameters.subject(fmt::format("{} = {}", label, model.formula), problem);
  if (model.solve.compares) return compare(subject, model.solve);

  const Result result = solve_subject(solver, subject, model.solve);
  Json answer = to_json(result);
  answer["names"] = {{"variables", parameters.names}, {"label", label}};
  answer["values"] = parameters.by_name(result.x());
  if (!model.solve.json) {
    print_row("model", fmt::format("{}, on {} rows", subject.title, data.features().rows()));
    print_summary(answer);
  }
  if (result.status() != Status::oracle_failed) {
    const Result spread = estimate_covariance(residuals, result.x());
    answer.update(to_json(spread));
    if (!model.solve.json) print_fit(parameters, result, spread);
  }
  deliver(answer, model.solve);
  return exit_code(result);
}

}  // namespace thalweg::cli
