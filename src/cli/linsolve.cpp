// The command `thalweg linsolve` solves a linear system, directly or iteratively.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/direct.hpp"
#include "cli/pictures.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {
namespace {

// auto factors a symmetric matrix up to this order. There the factors of a three-dimensional mesh take some 300 MB,
// and they grow faster than the order.
constexpr std::int64_t kLargestDirectOrder = 100'000;

std::vector<double> right_hand_side(const Matrix& a, const std::string& file) {
  if (file.empty()) return a.multiply(std::vector<double>(static_cast<size_t>(a.cols()), 1.0));
  const Matrix b = Matrix::read_matrix_market(file);
  if (std::min(b.rows(), b.cols()) != 1 || std::max(b.rows(), b.cols()) != a.rows()) {
    throw std::runtime_error(fmt::format("{} is {} by {}, but the right-hand side must be one vector of {} entries",
                                         file, b.rows(), b.cols(), a.rows()));
  }
  return b.to_dense();
}

// Returns the first setting that only an iterative method can use, or nothing.
std::string iterative_setting(const SolveArguments& arguments) {
  for (const std::string& setting : arguments.settings) {
    if (!setting.starts_with("tolerance=")) return setting;
  }
  return {};
}

Solver checked_solver(SolveArguments arguments, const std::vector<std::string>& inputs) {
  const std::string& method = arguments.method;
  if (method != "auto" && method != "direct" && method != "cg" && method != "minres") {
    throw std::runtime_error(fmt::format("--method is auto, direct, cg or minres here, not '{}'", method));
  }
  if (method == "direct") {
    if (const std::string setting = iterative_setting(arguments); !setting.empty()) {
      throw std::runtime_error(
          fmt::format("the only option of direct is tolerance, so --set {} has no effect", setting));
    }
    arguments.method = "auto";
  }
  return make_solver(arguments, inputs);
}

double direct_tolerance(const Solver& solver, const SolveArguments& arguments) {
  return arguments.settings.empty() ? Solver("cg").get_double("tolerance") : solver.get_double("tolerance");
}

Json solve(Solver& solver, const SolveArguments& arguments, const Matrix& a, Values b) {
  const bool must_iterate =
      arguments.method == "cg" || arguments.method == "minres" || !iterative_setting(arguments).empty();
  Problem system;
  try {
    system = Problem::linear_system(a, b);
  } catch (const Error& error) {
    if (error.code() != THW_ERROR_ARGUMENT) throw;
    if (must_iterate) {
      throw std::runtime_error(fmt::format(
          "{}. cg, minres and their options need a symmetric matrix; --method direct takes any", error.what()));
    }
  }
  const bool symmetric = system.handle() != nullptr;
  if (must_iterate || (arguments.method == "auto" && symmetric && a.rows() > kLargestDirectOrder)) {
    return to_json(solve_interactively(solver, system));
  }
  return solve_directly(a, b, symmetric, direct_tolerance(solver, arguments));
}

}  // namespace

int run_linsolve(const LinsolveArguments& arguments) {
  Solver solver = checked_solver(arguments.solve, {arguments.file, arguments.rhs});
  const Matrix a = Matrix::read_matrix_market(arguments.file);
  if (a.rows() == 0 || a.cols() == 0) {
    throw std::runtime_error(
        fmt::format("{} is {} by {}, so there is nothing to solve", arguments.file, a.rows(), a.cols()));
  }
  const std::vector<double> b = right_hand_side(a, arguments.rhs);
  if (arguments.solve.compares) return compare({arguments.file, Problem::linear_system(a, b)}, arguments.solve);
  Json answer = solve(solver, arguments.solve, a, b);
  const Trace trace(answer);
  write_pictures({arguments.file, Problem()}, {&trace, 1}, arguments.solve);
  answer["rhs"] = arguments.rhs.empty() ? "A*ones" : arguments.rhs;
  const auto x = answer["x"].get<std::vector<double>>();

  if (arguments.solve.json) {
    fmt::print("{}", json_text(answer));
  } else {
    print_row("matrix", fmt::format("{} by {}, {} nonzeros", a.rows(), a.cols(), a.nonzeros()));
    print_row("rhs", arguments.rhs.empty() ? "A*ones, since no --rhs was given" : arguments.rhs);
    print_summary(answer);
    print_row("x", preview(x));
  }
  if (!arguments.solve.output.empty()) Matrix::from_dense(a.cols(), 1, x).write_matrix_market(arguments.solve.output);
  return exit_code(static_cast<Status>(answer["status_code"].get<int>()));
}

}  // namespace thalweg::cli
