// The protocol and the .sol format are in Gay, "Hooking your solver to AMPL" (1997).
#include "cli/ampl.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "cli/model.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {
namespace {

// Modelling systems read the outcome from the hundreds of this code.
int solve_code(const Result& result) {
  if (result.has("locally_infeasible") && result.get_int("locally_infeasible") != 0 &&
      result.status() == Status::stalled)
    return 201;
  switch (result.status()) {
    case Status::converged:
      return 0;
    case Status::infeasible:
      return 200;
    case Status::unbounded:
      return 300;
    case Status::diverged:
      return 301;
    case Status::iteration_limit:
      return 400;
    case Status::time_limit:
      return 401;
    case Status::evaluation_limit:
      return 402;
    case Status::target_reached:
      return 403;
    case Status::stopped:
      return 404;
    case Status::oracle_failed:
      return 501;
    default:
      return 500;
  }
}

// Splits text such as `a=1 b 2 c = "3"` into names and values.
void read_settings(std::string text, SolveArguments& arguments) {
  std::ranges::replace_if(
      text, [](char c) { return c == '=' || c == '"' || c == '\''; }, ' ');
  std::istringstream words(text);
  for (std::string name, value; words >> name;) {
    if (!(words >> value)) throw std::runtime_error(fmt::format("the option '{}' has no value", name));
    if (name == "method") {
      arguments.method = value;
    } else if (name == "outlev") {
      arguments.verbose = value != "0";
    } else if (name != "wantsol") {
      arguments.settings.push_back(fmt::format("{}={}", name, value));
    }
  }
}

// The first line of an .nl file counts and lists options of its writer, which the answer must repeat. If the second of
// them is 3, a tolerance follows, and the answer repeats that after its sizes.
struct WriterOptions {
  std::vector<long> values;
  std::string tolerance;
};

WriterOptions writer_options(const std::string& path) {
  constexpr long kMostOptions = 9;
  std::string line;
  std::getline(std::ifstream(path), line);
  std::istringstream words(line.substr(std::min<size_t>(line.size(), 1)));
  WriterOptions options;
  long count = 0;
  words >> count;
  for (long value = 0; std::ssize(options.values) < std::min(count, kMostOptions) && words >> value;)
    options.values.push_back(value);
  if (options.values.size() >= 2 && options.values[1] == 3) words >> options.tolerance;
  return options;
}

std::vector<double> finite_array(const Result& result, const char* name, std::int64_t length) {
  std::vector<double> values = result.has(name) ? result.get_array(name) : std::vector<double>();
  if (std::ssize(values) != length || !std::ranges::all_of(values, [](double v) { return std::isfinite(v); }))
    values.clear();
  return values;
}

std::string solution_text(const std::string& message, const WriterOptions& options, const Program& model,
                          const Result& result) {
  const std::int64_t rows = model.rows() + model.nonlinear_rows();
  const bool has_point = !result.has("solutions") || result.get_int("solutions") > 0;
  const std::vector<double> duals = finite_array(result, "multipliers", rows);
  const std::vector<double> x = finite_array(result, "x", has_point ? model.dimension() : -1);
  std::string text =
      fmt::format("{}\n\nOptions\n{}\n", message, options.values.size() + (options.tolerance.empty() ? 0 : 2));
  const auto add_lines = [&](const auto& values) {
    for (const auto& value : values) text += fmt::format("{}\n", value);
  };
  add_lines(options.values);
  add_lines(std::array<std::int64_t, 4>{rows, std::ssize(duals), model.dimension(), std::ssize(x)});
  if (!options.tolerance.empty()) text += options.tolerance + "\n";
  add_lines(duals);
  add_lines(x);
  return text + fmt::format("objno 0 {}\n", solve_code(result));
}

}  // namespace

bool is_ampl_call(const std::vector<std::string>& words) { return words.size() >= 2 && words[1] == "-AMPL"; }

int run_ampl(const std::vector<std::string>& words) {
  const std::string stub = words[0].substr(0, words[0].size() - (words[0].ends_with(".nl") ? 3 : 0));
  SolveArguments arguments{.output = stub + ".sol"};
  if (const char* settings = std::getenv("thalweg_options")) read_settings(settings, arguments);
  read_settings(fmt::format("{}", fmt::join(words.begin() + 2, words.end(), " ")), arguments);
  Solver solver = make_solver(arguments, {stub + ".nl"}, History::off);
  const Program model = read_model({.file = stub + ".nl"});
  const Result result = solve_interactively(solver, model);
  std::string message = fmt::format("Thalweg {}: {}: {}", version(), result.get_string("status"), result.message());
  if (result.status() != Status::infeasible && std::isfinite(result.objective()))
    message += fmt::format("; objective {}", result.objective());
  message += fmt::format("\n{} iterations of {}", result.iterations(), result.method());
  write_file(arguments.output, solution_text(message, writer_options(stub + ".nl"), model, result));
  fmt::print("{}\n", message);
  // The caller takes any other exit code for a crash, and does not read the answer.
  return kAnswered;
}

}  // namespace thalweg::cli
