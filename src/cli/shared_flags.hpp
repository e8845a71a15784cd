// The programs thalweg and thalweg-mpi share these flags.
#pragma once

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"

namespace thalweg::cli {

inline void add_solve_flags(CLI::App& command, SolveArguments& arguments, const std::string& saved) {
  command.add_option("--method", arguments.method, "A method from 'thalweg methods' (default: auto)")
      ->type_name("NAME");
  command.add_flag("-v,--verbose", arguments.verbose, "Print the log of the solver on standard error");
  command.add_option("--set", arguments.settings, "Set an option from 'thalweg methods NAME'; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--json", arguments.json, "Print one JSON object and nothing else");
  command.add_option("-o,--output", arguments.output, "Save " + saved)->type_name("FILE");
  command.add_option("--report", arguments.report, "Write a page with charts of the solve")->type_name("FILE.html");
  command.add_option("--plot", arguments.plot, "Write its main charts as one picture")->type_name("FILE.svg");
  command.add_option("--history", arguments.history, "Write a row for each iteration")->type_name("FILE.csv");
}

inline void add_data_flags(CLI::App& command, DataArguments& arguments) {
  command.add_option("file", arguments.file, "LIBSVM text or a CSV table, plain or gzipped; - is standard input")
      ->required()
      ->type_name("FILE");
  command.add_option("--format", arguments.format, "csv or libsvm (default: csv for .csv and .tsv, or with --label)")
      ->type_name("NAME");
  command.add_option("--label", arguments.label, "The table's column of labels, by name or from 1 (default: the last)")
      ->type_name("COLUMN");
}

inline void add_features_flag(CLI::App& command, DataArguments& arguments) {
  command.add_option("--features", arguments.features, "Read only these columns beside the label (default: all)")
      ->type_name("COLUMN,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs("--label");
}

inline CLI::App* add_fit(CLI::App& program, FitArguments& arguments) {
  CLI::App* fit = program.add_subcommand("fit", "Fit a linear model to LIBSVM text or a CSV table");
  add_data_flags(*fit, arguments.data);
  add_features_flag(*fit, arguments.data);
  fit->add_option("--loss", arguments.loss, "logistic, softmax, hinge, squared or huber (default: from the labels)")
      ->type_name("NAME");
  fit->add_option("--huber-delta", arguments.huber_delta, "Where the Huber loss turns linear (default: 1)")
      ->type_name("D");
  fit->add_option("--l1", arguments.l1, "Add B |w|_1 to the mean loss; with --l2 that is the elastic net")
      ->type_name("B");
  CLI::Option* path =
      fit->add_flag("--path", arguments.path, "Fit for a falling l1 penalty, from no weights down to --l1");
  fit->add_option("--path-points", arguments.path_points, "How many penalties the path has (default: 20)")
      ->type_name("N")
      ->check(CLI::Range(2, 100'000))
      ->needs(path);
  fit->add_option("--l2", arguments.l2, "Add A/2 |w|^2 to the mean loss (default: 0)")->type_name("A");
  fit->add_flag("--intercept", arguments.intercept, "Add a constant term that has no penalty");
  fit->add_flag("--zero-based", arguments.zero_based, "The file's feature indices start at 0 instead of 1");
  add_solve_flags(*fit, arguments.solve, "the model as JSON");
  fit->footer("Example: thalweg fit train.libsvm --loss logistic --l2 1e-4 --intercept -o model.json");
  return fit;
}

}  // namespace thalweg::cli
