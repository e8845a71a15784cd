#pragma once

#include <thalweg/linear.h>

#include <limits>
#include <thalweg/cpp/problem.hpp>
#include <thalweg/cpp/result.hpp>

namespace thalweg {

enum class BasisStatus : std::int32_t {
  lower = THW_BASIS_LOWER,
  basic = THW_BASIS_BASIC,
  upper = THW_BASIS_UPPER,
  zero = THW_BASIS_ZERO,
};

struct Basis {
  bool operator==(const Basis&) const = default;

  std::vector<BasisStatus> variables;
  std::vector<BasisStatus> rows;
};

// A solution to check. thw_problem_check says what `proof` is for each status. An empty array is not given.
struct Claim {
  Status status = Status::converged;
  double objective = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> x = {};
  std::vector<double> proof = {};
};

// A linear or quadratic program; see linear.h.
class LinearProblem : public Problem {
 public:
  using Warnings = std::vector<std::string>;

  // Takes ownership of a handle from the C interface.
  explicit LinearProblem(thw_problem* handle) : Problem(handle) {}

  // No variables and no rows.
  LinearProblem() {
    detail::check(
        thw_problem_from_linear_program(0, nullptr, nullptr, nullptr, nullptr, 0, nullptr, nullptr, &handle_));
  }

  // An empty side has no bounds.
  LinearProblem(Values cost, const Matrix& a, Values row_lower, Values row_upper, Values lower, Values upper) {
    for (const Values& side : {lower, upper})
      detail::require(side.empty() || side.size() == cost.size(), "there must be as many variable bounds as costs");
    for (const Values& side : {row_lower, row_upper})
      detail::require(side.empty() || side.count() == a.rows(), "there must be as many row bounds as rows");
    detail::check(thw_problem_from_linear_program(cost.count(), cost.data(), lower.or_null(), upper.or_null(),
                                                  a.handle(), a.rows(), row_lower.or_null(), row_upper.or_null(),
                                                  &handle_));
  }

  // Each gives the new index.
  std::int64_t add_variable(double cost, double lower, double upper, Indices rows = {}, Values values = {}) {
    detail::require(rows.size() == values.size(), "there must be as many indices as values");
    edit(thw_problem_add_variable, cost, lower, upper, rows.count(), rows.data(), values.data());
    return dimension() - 1;
  }
  std::int64_t add_row(Indices variables, Values values, double lower, double upper) {
    detail::require(variables.size() == values.size(), "there must be as many indices as values");
    edit(thw_problem_add_row, lower, upper, variables.count(), variables.data(), values.data());
    return rows() - 1;
  }
  LinearProblem& delete_rows(Indices rows) { return edit(thw_problem_delete_rows, rows.count(), rows.data()); }

  LinearProblem& set_maximize(bool maximize = true) { return edit(thw_problem_set_maximize, maximize); }
  LinearProblem& set_constant(double constant) { return edit(thw_problem_set_constant, constant); }
  LinearProblem& set_cost(std::int64_t j, double cost) { return edit(thw_problem_set_cost, j, cost); }
  LinearProblem& set_variable_bounds(std::int64_t j, double lower, double upper) {
    return edit(thw_problem_set_variable_bounds, j, lower, upper);
  }
  LinearProblem& set_row_bounds(std::int64_t i, double lower, double upper) {
    return edit(thw_problem_set_row_bounds, i, lower, upper);
  }
  LinearProblem& set_coefficient(std::int64_t i, std::int64_t j, double value) {
    return edit(thw_problem_set_coefficient, i, j, value);
  }
  LinearProblem& set_integer(std::int64_t j, bool integer = true) { return edit(thw_problem_set_integer, j, integer); }
  // Matrix() removes it.
  LinearProblem& set_quadratic(const Matrix& q) { return edit(thw_problem_set_quadratic, q.handle()); }

  LinearProblem& set_name(const std::string& name) { return rename(THW_NAME_MODEL, 0, name); }
  LinearProblem& set_objective_name(const std::string& name) { return rename(THW_NAME_OBJECTIVE, 0, name); }
  LinearProblem& set_variable_name(std::int64_t j, const std::string& name) {
    return rename(THW_NAME_VARIABLE, j, name);
  }
  LinearProblem& set_row_name(std::int64_t i, const std::string& name) { return rename(THW_NAME_ROW, i, name); }

  LinearProblem& set_basis(const Basis& basis) {
    const auto variables = converted<std::int32_t>(basis.variables);
    const auto rows = converted<std::int32_t>(basis.rows);
    return edit(thw_problem_set_basis, std::ssize(variables), variables.data(), std::ssize(rows), rows.data());
  }
  LinearProblem& clear_basis() { return edit(thw_problem_clear_basis); }
  LinearProblem& warm_start(const Result& result) { return edit(thw_problem_warm_start, result.handle()); }

  std::int64_t rows() const { return get_int("rows"); }
  std::int64_t nonzeros() const { return get_int("nonzeros"); }
  std::int64_t quadratic_nonzeros() const { return get_int("quadratic_nonzeros"); }
  std::int64_t integer_count() const { return get_int("integers"); }
  bool maximizes() const { return get_int("maximize") != 0; }
  bool has_basis() const { return get_int("has_basis") != 0; }
  double constant() const { return detail::fetch<double>(thw_problem_get_double, handle_, "constant"); }
  std::vector<double> costs() const { return get_array("cost"); }
  std::vector<double> lower() const { return get_array("lower"); }
  std::vector<double> upper() const { return get_array("upper"); }
  std::vector<double> row_lower() const { return get_array("row_lower"); }
  std::vector<double> row_upper() const { return get_array("row_upper"); }
  std::vector<bool> integers() const { return converted<bool>(get_array("integer")); }
  Matrix matrix() const { return detail::make<Matrix>(thw_problem_get_matrix, handle_, "constraints"); }
  Matrix quadratic() const { return detail::make<Matrix>(thw_problem_get_matrix, handle_, "quadratic"); }
  Basis basis() const {
    return {converted<BasisStatus>(get_array("basis.variables")), converted<BasisStatus>(get_array("basis.rows"))};
  }

  std::string name() const { return name_of(THW_NAME_MODEL, 0); }
  std::string objective_name() const { return name_of(THW_NAME_OBJECTIVE, 0); }
  std::string variable_name(std::int64_t j) const { return name_of(THW_NAME_VARIABLE, j); }
  std::string row_name(std::int64_t i) const { return name_of(THW_NAME_ROW, i); }

  LinearProblem dual() const { return detail::make<LinearProblem>(thw_problem_to_dual, handle_); }
  LinearProblem standard_form() const { return detail::make<LinearProblem>(thw_problem_to_standard_form, handle_); }
  std::vector<double> point_from_standard_form(Values z) const {
    std::vector<double> x(static_cast<std::size_t>(dimension()));
    detail::check(thw_problem_point_from_standard_form(handle_, z.count(), z.data(), std::ssize(x), x.data()));
    return x;
  }

  // An empty format is told from the file. Warnings are appended to `warnings`.
  static LinearProblem read(const std::string& path, const std::string& format = {}, Warnings* warnings = nullptr) {
    return detail::make<LinearProblem>(thw_problem_read_with_log, path.c_str(),
                                       format.empty() ? nullptr : format.c_str(),
                                       warnings != nullptr ? collect : nullptr, warnings);
  }
  // The warnings say where the file differs from the model.
  Warnings write(const std::string& path, const std::string& format = {}) const {
    Warnings warnings;
    detail::check(
        thw_problem_write(handle_, path.c_str(), format.empty() ? nullptr : format.c_str(), collect, &warnings));
    return warnings;
  }
  LinearProblem& read_basis(const std::string& path) { return edit(thw_problem_read_basis, path.c_str()); }
  void write_basis(const std::string& path) const { detail::check(thw_problem_write_basis(handle_, path.c_str())); }
  void write_solution(const Result& result, const std::string& path) const {
    detail::check(thw_problem_write_solution(handle_, result.handle(), path.c_str()));
  }

  Result check(const Claim& claim, double tolerance = 1e-6) const {
    const Values x = claim.x;
    const Values proof = claim.proof;
    return detail::make<Result>(thw_problem_check, handle_, static_cast<std::int32_t>(claim.status), claim.objective,
                                x.count(), x.or_null(), proof.count(), proof.or_null(), tolerance);
  }
  Result check_file(const std::string& path, double tolerance = 1e-6) const {
    return detail::make<Result>(thw_problem_check_file, handle_, path.c_str(), tolerance);
  }

 private:
  template <class Call, class... Args>
  LinearProblem& edit(Call call, Args... arguments) {
    detail::check(call(handle_, arguments...));
    return *this;
  }

  template <class To, class From>
  static std::vector<To> converted(const std::vector<From>& codes) {
    std::vector<To> all;
    all.reserve(codes.size());
    for (const From code : codes) all.push_back(static_cast<To>(static_cast<std::int32_t>(code)));
    return all;
  }

  static void collect(void* warnings, std::int32_t /*level*/, const char* line) {
    detail::shield([&] { static_cast<Warnings*>(warnings)->emplace_back(line); });
  }

  LinearProblem& rename(std::int32_t kind, std::int64_t position, const std::string& name) {
    return edit(thw_problem_set_name, kind, position, name.c_str());
  }
  std::string name_of(std::int32_t kind, std::int64_t position) const {
    return detail::fetch<const char*>(thw_problem_get_name, handle_, kind, position);
  }
  std::int64_t get_int(const char* name) const {
    return detail::fetch<std::int64_t>(thw_problem_get_int, handle_, name);
  }
  std::vector<double> get_array(const char* name) const {
    return detail::fetch_array(thw_problem_get_array, handle_, name);
  }
};

}  // namespace thalweg
