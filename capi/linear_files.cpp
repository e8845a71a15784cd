// Files of models, bases and solutions, and the check of a solution.
#include <cmath>

#include "engine/linear/solution_check.hpp"
#include "io/program/basis_file.hpp"
#include "io/program/program_file.hpp"
#include "io/program/solution_file.hpp"
#include "linear_handles.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

std::string path_of(const char* path) { return std::string(text(path, "path")); }

void report(const Warnings& warnings, thw_log_fn log, void* user) {
  if (log == nullptr) return;
  for (const std::string& warning : warnings) log(user, THW_LOG_WARNING, warning.c_str());
}

// A NULL array is absent, unless there is nothing to give.
std::optional<std::vector<double>> given(const double* values, int64_t count, size_t expected, std::string_view name) {
  if (values == nullptr && expected > 0) return std::nullopt;
  const ConstVector all = optional_array(values, count, name);
  require(all.size() == expected, "{} has {} entries, but the problem needs {}", name, all.size(), expected);
  require_finite(all, name);
  return std::vector(all.begin(), all.end());
}

}  // namespace

int32_t thw_problem_read(const char* path, const char* format, thw_log_fn log, void* user, thw_problem** out) {
  return create(__func__, out, [&] {
    Warnings warnings;
    Problem problem = read_problem(path_of(path), format != nullptr ? format : "", warnings);
    report(warnings, log, user);
    return problem;
  });
}

int32_t thw_problem_write(const thw_problem* p, const char* path, const char* format, thw_log_fn log, void* user) {
  return guarded(__func__, [&] {
    Warnings warnings;
    write_program(*program_of(p), path_of(path), format != nullptr ? format : "", warnings);
    report(warnings, log, user);
  });
}

int32_t thw_problem_read_basis(thw_problem* p, const char* path) {
  return edit(__func__, p, [&](Program& program) { program.basis = read_basis(program, path_of(path)); });
}

int32_t thw_problem_write_basis(const thw_problem* p, const char* path) {
  return guarded(__func__, [&] { write_basis(*program_of(p), path_of(path)); });
}

int32_t thw_problem_write_solution(const thw_problem* p, const thw_result* r, const char* path) {
  return guarded(__func__, [&] {
    const auto held = program_of(p);
    const Program& program = *held;
    const Result& result = need(r, "the result").fields();
    const auto field = [&](std::string_view name, size_t count) -> std::optional<std::vector<double>> {
      if (result.find(name) == nullptr) return std::nullopt;
      const ConstVector values = result.array(name);
      return given(values.data(), std::ssize(values), count, name);
    };
    // The parts for the rows, the cones and the matrix inequalities, joined.
    const auto proof = [&](const std::string& name) {
      std::optional<std::vector<double>> all = field(name, program.rows());
      const std::pair<std::string, size_t> parts[] = {
          {"cone_" + name, program.cone_offset.size()},
          {"matrix_" + name, program.multiplier_count() - program.cone_multipliers().end}};
      for (const auto& [part, count] : parts) {
        if (!all) break;
        const std::vector<double> values = field(part, count).value_or(std::vector<double>());
        require(values.size() == count, "the result has no {}, so it is not from this problem", part);
        all->insert(all->end(), values.begin(), values.end());
      }
      return all;
    };
    // A search that has found no solution has no point.
    const bool has_point = result.find("solutions") == nullptr || result.integer("solutions") > 0;
    Solution solution{.x = has_point ? field("x", program.variables()) : std::nullopt,
                      .multipliers = proof("multipliers"),
                      .farkas = proof("farkas"),
                      .ray = field("ray", program.variables())};
    if (std::isfinite(result.real("objective"))) solution.objective = result.real("objective");
    write_solution(program, solution, result.text("status"), path_of(path));
  });
}

int32_t thw_problem_read_solution(const thw_problem* p, const char* path, int64_t n, double* x) {
  return guarded(__func__, [&] {
    const auto held = program_of(p);
    const Program& program = *held;
    require(n == std::ssize(program.cost), "x has {} entries, but the problem has {} variables", n,
            program.variables());
    const std::optional<std::vector<double>> values = read_solution(program, path_of(path)).x;
    if (!values) fail(ErrorCode::kArgument, "{} holds no values of the variables", path);
    if (n > 0) std::copy(values->begin(), values->end(), &need(x, "x"));
  });
}

int32_t thw_problem_check(const thw_problem* p, int32_t status, double objective, int64_t n, const double* x,
                          int64_t count, const double* proof, double tolerance, thw_result** out) {
  return create(__func__, out, [&] {
    const auto held = program_of(p);
    const Program& program = *held;
    require(thw_status_name(status) != nullptr, "status {} is none of the THW_STATUS_* constants", status);
    Solution solution{.claim = claim_of_status(thw_status_name(status)), .x = given(x, n, program.variables(), "x")};
    if (!std::isnan(objective)) solution.objective = objective;
    if (status == THW_STATUS_UNBOUNDED) {
      solution.ray = given(proof, count, program.variables(), "the ray");
    } else {
      (status == THW_STATUS_INFEASIBLE ? solution.farkas : solution.multipliers) =
          given(proof, count, program.multiplier_count(), "proof");
    }
    return check_solution(program, solution, tolerance);
  });
}

int32_t thw_problem_check_file(const thw_problem* p, const char* path, double tolerance, thw_result** out) {
  return create(__func__, out, [&] {
    return check_solution(*program_of(p), read_solution(*program_of(p), path_of(path)), tolerance);
  });
}
