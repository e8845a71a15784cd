// This file defines the flags and the help of the thalweg program.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdio>
#include <thalweg/cpp/common.hpp>

#include "cli/ampl.hpp"
#include "cli/command_line.hpp"
#include "cli/shared_flags.hpp"

namespace thalweg::cli {
namespace {

void add_model_flags(CLI::App& command, ModelArguments& arguments) {
  command
      .add_option("model", arguments.file,
                  "An MPS, QPS, LP, CBF, SDPA or .nl file, plain or gzipped; - is standard input")
      ->required()
      ->type_name("FILE");
  command
      .add_option("--format", arguments.format,
                  "mps, fixed-mps, free-mps, lp, cbf, sdpa or nl (default: from the file)")
      ->type_name("NAME");
  command.add_flag("--relax", arguments.relax, "Treat integer variables as continuous");
}

CLI::App* add_solve(CLI::App& program, ModelSolveArguments& arguments) {
  CLI::App* solve = program.add_subcommand("solve", "Solve the model in an MPS, QPS, LP, CBF, SDPA or .nl file");
  add_model_flags(*solve, arguments.model);
  add_solve_flags(*solve, arguments.solve,
                  "the solution, for 'thalweg check'; for a nonlinear model, the result as JSON");
  solve->add_option("--start", arguments.start, "Start an integer program from this solution file")->type_name("FILE");
  solve->add_option("--read-basis", arguments.read_basis, "Start from this MPS basis file")->type_name("FILE");
  solve->add_option("--write-basis", arguments.write_basis, "Save the last basis")->type_name("FILE");
  solve->footer("Example: thalweg solve plan.mps -o plan.sol");
  return solve;
}

CLI::App* add_convert(CLI::App& program, ConvertArguments& arguments) {
  CLI::App* convert = program.add_subcommand("convert", "Write a model in another format or form");
  add_model_flags(*convert, arguments.model);
  convert
      ->add_option("output", arguments.output, "The file to write: .mps, .qps, .lp, .cbf or .dat-s, each also with .gz")
      ->required()
      ->type_name("FILE");
  convert
      ->add_option("--to", arguments.output_format,
                   "mps, fixed-mps, free-mps, lp, cbf or sdpa (default: from the extension)")
      ->type_name("NAME");
  CLI::Option* dual = convert->add_flag("--dual", arguments.dual, "Write the dual problem");
  convert->add_flag("--standard-form", arguments.standard_form, "Write it as min c'x, Ax = b, x >= 0")->excludes(dual);
  convert->footer("Example: thalweg convert plan.mps.gz plan.lp");
  return convert;
}

CLI::App* add_check(CLI::App& program, CheckArguments& arguments) {
  CLI::App* check = program.add_subcommand("check", "Verify a solution from any solver against its model");
  add_model_flags(*check, arguments.model);
  check->add_option("solution", arguments.solution, "From thalweg, HiGHS, Clp or Cbc, or lines of name and value")
      ->required()
      ->type_name("FILE");
  check->add_option("--tolerance", arguments.tolerance, "The largest relative residual (default: 1e-6)")
      ->type_name("T");
  check->add_flag("--json", arguments.json, "Print one JSON object and nothing else");
  check->footer(
      "Exit code: 0 if the claim holds, 1 if not, 2 for bad input.\nExample: thalweg check plan.mps plan.sol");
  return check;
}

CLI::App* add_predict(CLI::App& program, PredictArguments& arguments) {
  CLI::App* predict = program.add_subcommand("predict", "Apply a model from 'thalweg fit' to samples");
  predict->add_option("model", arguments.model, "The file that fit saved")->required()->type_name("MODEL");
  add_data_flags(*predict, arguments.data);
  predict->add_flag("--probabilities", arguments.probabilities, "Also give the probability of each class");
  predict->add_flag("--json", arguments.json, "Print one JSON object and nothing else");
  predict->add_option("-o,--output", arguments.output, "Save the predictions as CSV instead of printing them")
      ->type_name("FILE");
  predict->footer("Example: thalweg predict model.json new.csv -o predictions.csv");
  return predict;
}

CLI::App* add_linsolve(CLI::App& program, LinsolveArguments& arguments) {
  CLI::App* linsolve = program.add_subcommand("linsolve", "Solve A x = b for a Matrix Market file");
  linsolve->add_option("file", arguments.file, "The matrix A, plain or gzipped; - is standard input")
      ->required()
      ->type_name("FILE");
  linsolve->add_option("--rhs", arguments.rhs, "The vector b, as a Matrix Market file (default: A times ones)")
      ->type_name("FILE");
  add_solve_flags(*linsolve, arguments.solve, "x as a Matrix Market file");
  linsolve->get_option("--method")->description("auto, direct, cg or minres (default: auto)");
  linsolve->footer("Example: thalweg linsolve stiffness.mtx --rhs loads.mtx --method cg -o x.mtx");
  return linsolve;
}

CLI::App* add_methods(CLI::App& program, MethodsArguments& arguments) {
  CLI::App* methods = program.add_subcommand("methods", "List the methods, or the options of one");
  methods->add_option("method", arguments.method, "The method to describe")->type_name("NAME");
  CLI::Option* json = methods->add_flag("--json", arguments.json, "Print one JSON object and nothing else");
  methods->add_flag("--markdown", arguments.markdown, "Print the reference page")->excludes(json);
  return methods;
}

void add_variable_flags(CLI::App& command, FormulaArguments& arguments, const std::string& usual) {
  command.add_option("--start", arguments.start, "Where the search begins (default: " + usual + ")")
      ->type_name("NAME=NUMBER,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_option("--bounds", arguments.bounds, "Limits, of which one side may be empty")
      ->type_name("NAME=LOWER:UPPER,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_solve_flags(command, arguments.solve, "the result as JSON");
}

CLI::App* add_minimize(CLI::App& program, FormulaArguments& arguments) {
  CLI::App* minimize = program.add_subcommand("minimize", "Minimize a formula");
  minimize->add_option("formula", arguments.formula, "Of + - * / ^, names, and functions such as exp and sqrt")
      ->required()
      ->type_name("FORMULA")
      ->transform([](const std::string& text) { return text.substr(text.starts_with(kFormulaMark) ? 1 : 0); });
  minimize->add_option("--subject-to,--constraint", arguments.constraints, "Such as 'x^2+y^2 <= 1'; may be repeated")
      ->type_name("CONSTRAINT")
      ->allow_extra_args(false);
  add_variable_flags(*minimize, arguments, "0");
  minimize->footer("Example: thalweg minimize '100*(y-x^2)^2+(1-x)^2' --start x=-1.2,y=1");
  return minimize;
}

CLI::App* add_curve_fit(CLI::App& program, CurveFitArguments& arguments) {
  CLI::App* fit = program.add_subcommand("curve-fit", "Fit a formula to a CSV table by least squares");
  fit->add_option("file", arguments.data.file, "The table, plain or gzipped; - is standard input")
      ->required()
      ->type_name("FILE");
  fit->add_option("--model", arguments.model.formula, "A formula of columns and parameters")
      ->required()
      ->type_name("FORMULA");
  fit->add_option("--label", arguments.data.label, "The column to predict, by name or from 1 (default: the last)")
      ->type_name("COLUMN");
  add_features_flag(*fit, arguments.data);
  add_variable_flags(*fit, arguments.model, "1");
  fit->footer("Example: thalweg curve-fit growth.csv --model 'a*(1-exp(-b*x))' --start a=200,b=0.1");
  return fit;
}

// These are the commands that solve, which can stand alone or under `compare`.
class SolvingCommands {
 public:
  SolvingCommands(CLI::App& parent, bool compares) {
    const auto add = [&](CLI::App* command, SolveArguments& arguments, std::function<int()> run) {
      commands_.emplace_back(command, std::move(run));
      if (compares) turn_into_comparison(*command, arguments);
    };
    add(add_solve(parent, solve_), solve_.solve, [&] { return run_solve(solve_); });
    add(add_fit(parent, fit_), fit_.solve, [&] { return run_fit(fit_); });
    add(add_minimize(parent, minimize_), minimize_.solve, [&] { return run_minimize(minimize_); });
    add(add_curve_fit(parent, curve_), curve_.model.solve, [&] { return run_curve_fit(curve_); });
    add(add_linsolve(parent, linsolve_), linsolve_.solve, [&] { return run_linsolve(linsolve_); });
  }

  std::optional<int> run() const {
    for (const auto& [command, run] : commands_) {
      if (command->parsed()) return run();
    }
    return {};
  }

 private:
  static void turn_into_comparison(CLI::App& command, SolveArguments& arguments) {
    arguments.compares = true;
    for (const char* flag : {"--method", "--output", "--write-basis", "--path-points", "--path"}) {
      if (CLI::Option* option = command.get_option_no_throw(flag)) command.remove_option(option);
    }
    command
        .add_option("--methods,--method", arguments.compared,
                    "From 'thalweg methods' (default: the usual ones that fit)")
        ->type_name("NAME,...")
        ->delimiter(',')
        ->allow_extra_args(false);
    command.footer("");
  }

  ModelSolveArguments solve_;
  FitArguments fit_;
  FormulaArguments minimize_;
  CurveFitArguments curve_;
  LinsolveArguments linsolve_;
  std::vector<std::pair<const CLI::App*, std::function<int()>>> commands_;
};

int run(int argc, char** argv) {
  const std::vector<std::string> given(argv + std::min(argc, 1), argv + argc);
  if (is_ampl_call(given)) return run_ampl(given);
  CLI::App program("Numerical optimization, with a certificate for every answer.", "thalweg");
  program.set_version_flag("-v,--version", fmt::format("thalweg {} ({})", version(), simd_target()));
  program.footer(
      "AMPL, Pyomo and JuMP run it as: thalweg STUB -AMPL [NAME=VALUE]...\n"
      "Exit code: 0 with an answer, 1 without one, 2 for bad input.");
  program.require_subcommand(0, 1);
  SolvingCommands solving(program, false);
  CLI::App* compare = program.add_subcommand("compare", "Run several methods on one problem");
  compare->require_subcommand(1)->footer(
      "The command may be left out where the file or formula tells it.\n"
      "Example: thalweg compare '100*(y-x^2)^2+(1-x)^2' --start x=-1.2,y=1 --methods lbfgs,newton --report out.html");
  SolvingCommands comparing(*compare, true);
  ConvertArguments convert_arguments;
  CheckArguments check_arguments;
  PredictArguments predict_arguments;
  MethodsArguments methods_arguments;
  const CLI::App* convert = add_convert(program, convert_arguments);
  const CLI::App* check = add_check(program, check_arguments);
  const CLI::App* predict = add_predict(program, predict_arguments);
  const CLI::App* methods = add_methods(program, methods_arguments);
  try {
    const std::vector<std::string> words = spelled_out(given);
    program.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    return program.exit(error) == 0 ? kAnswered : kBadInput;
  }
  if (const std::optional<int> code = (compare->parsed() ? comparing : solving).run()) return *code;
  if (convert->parsed()) return run_convert(convert_arguments);
  if (check->parsed()) return run_check(check_arguments);
  if (predict->parsed()) return run_predict(predict_arguments);
  if (methods->parsed()) return run_methods(methods_arguments);
  fmt::print(stderr, "{}", program.help());
  return kBadInput;
}

}  // namespace
}  // namespace thalweg::cli

int main(int argc, char** argv) {
  try {
    const int code = thalweg::cli::run(argc, argv);
    if (std::fflush(stdout) != 0) throw std::system_error(errno, std::generic_category(), "cannot write the output");
    return code;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thalweg: %s\n", thalweg::cli::without_call_name(error.what()));
    return thalweg::cli::kBadInput;
  }
}
