// The command `thalweg compare` solves one problem by several methods.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>
#include <thalweg/cpp/methods.hpp>

#include "cli/pictures.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {
namespace {

// Without --methods, the comparison takes the methods that fit from the first of these lists in which any does.
const std::vector<std::vector<std::string>> kUsualMethods{
    {"branch-and-bound"},
    {"simplex", "interior-point"},
    {"cg", "minres", "levenberg-marquardt", "newton", "trust-region", "lbfgs", "nonlinear-cg", "gradient-descent",
     "nelder-mead"},
    {"augmented-lagrangian", "barrier", "proximal-newton", "coordinate-descent", "fista", "proximal-gradient"}};

constexpr std::int64_t kMostSimplexVertices = 20;

std::string name_of(const std::string& setting) { return setting.substr(0, setting.find('=')); }

// A setting goes to the methods that have its option.
Solver solver_for(const std::string& method, SolveArguments arguments, std::set<std::string>& used) {
  const std::vector<OptionInfo> options = describe_method(method).options;
  std::erase_if(arguments.settings, [&](const std::string& setting) {
    return std::none_of(options.begin(), options.end(),
                        [&](const OptionInfo& o) { return o.name == name_of(setting); });
  });
  arguments.method = method;
  arguments.compares = false;
  for (const std::string& setting : arguments.settings) used.insert(setting);
  return make_solver(arguments);
}

bool fits(const Solver& solver, const Subject& subject) {
  try {
    solver.start(subject.problem, subject.start);
    return true;
  } catch (const Error& error) {
    if (error.code() != THW_ERROR_UNSUPPORTED) throw;
    return false;
  }
}

std::vector<std::string> usual_methods(const Subject& subject, const SolveArguments& arguments) {
  std::set<std::string> used;
  for (std::vector<std::string> methods : kUsualMethods) {
    // Every linear program is an integer program too.
    if (methods[0] == "branch-and-bound" && fits(solver_for("simplex", arguments, used), subject)) continue;
    std::erase_if(methods, [&](const std::string& method) {
      return (method == "nelder-mead" && subject.problem.dimension() > kMostSimplexVertices) ||
             !fits(solver_for(method, arguments, used), subject);
    });
    if (!methods.empty()) return methods;
  }
  return {"auto"};
}

using NamedSolvers = std::vector<std::pair<std::string, Solver>>;

// Makes all solvers first, so that a bad method or option is refused before any work.
NamedSolvers solvers_for(const Subject& subject, const SolveArguments& arguments) {
  NamedSolvers solvers;
  std::set<std::string> used;
  for (const std::string& method : arguments.compared.empty() ? usual_methods(subject, arguments) : arguments.compared)
    solvers.emplace_back(method, solver_for(method, arguments, used)).second.start(subject.problem, subject.start);
  for (const std::string& setting : arguments.settings) {
    if (!used.contains(setting))
      throw std::runtime_error(fmt::format("none of the methods has the option '{}'", name_of(setting)));
  }
  return solvers;
}

void print_table(std::span<const Trace> traces) {
  const std::vector<std::vector<std::string>> rows = table_of(traces);
  std::vector<size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (size_t k = 0; k + 1 < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size() + 2);
  }
  for (const auto& row : rows) {
    for (size_t k = 0; k < row.size(); ++k)
      fmt::print("{}{}", row[k], std::string(std::max(widths[k], row[k].size()) - row[k].size(), ' '));
    fmt::print("\n");
  }
}

}  // namespace

int compare(const Subject& subject, const SolveArguments& arguments) {
  std::vector<Trace> traces;
  Json results = Json::array();
  int code = kUnanswered;
  for (auto& [method, solver] : solvers_for(subject, arguments)) {
    auto [result, trace] = trace_solve(solver, method, subject);
    traces.push_back(std::move(trace));
    if (arguments.json) results.push_back(to_json(result));
    code = std::min(code, exit_code(result));
    if (result.status() == Status::stopped) break;
  }
  arguments.json ? fmt::print("{}", json_text({{"results", std::move(results)}})) : print_table(traces);
  write_pictures(subject, traces, arguments);
  return code;
}

}  // namespace thalweg::cli
