#pragma once

#include <thalweg/linear.h>

#include <limits>
#include <thalweg/cpp/conic.hpp>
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

// A linear, quadratic or conic program; see linear.h and conic.h.
class Program : public Problem {
 public:
  using Warnings = std::vector<std::string>;

  // Takes ownership of a handle from the C interface.
  explicit Program(thw_problem* handle) : Problem(handle) {}

  // No variables and no rows.
  Program() {
    detail::check(
        thw_problem_from_linear_program(0, nullptr, nullptr, nullptr, nullptr, 0, nullptr, nullptr, &handle_));
  }

  // An empty side has no bounds.
  Program(Values cost, const Matrix& a, Values row_lower, Values row_upper, Values lower, Values upper) {
    for (const Values& side : {lower, upper})
      detail::require(side.empty() || side.size() == cost.size(), "there must be as many variable bounds as costs");
    for (const Values& side : {row_lower, row_upper})
      detail::require(side.empty() || side.count() == a.rows(), "there must be as many row bounds as rows");
    detail::check(thw_problem_from_linear_program(cost.count(), cost.data(), lower.or_null(), upper.or_null(),
                                                  a.handle(), a.rows(), row_lower.or_null(), row_upper.or_null(),
                                                  &handle_));
  }

  // Gives the new index.
  std::int64_t add_variable(double cost, double lower, double upper, Indices rows = {}, Values values = {}) {
    detail::require(rows.size() == values.size(), "there must be as many indices as values");
    edit(thw_problem_add_variable, cost, lower, upper, rows.count(), rows.data(), values.data());
    return dimension() - 1;
  }
  // The edits that a Problem has too are repeated here, so that a chain of calls stays a Program.
  // NOLINTBEGIN(bugprone-derived-method-shadowing-base-method)
  Program& delete_rows(Indices rows) { return edit(thw_problem_delete_rows, rows.count(), rows.data()); }

  // Each gives the index of the new cone. The columns of the matrix belong to `variables`, or if that is empty to the
  // first ones. An empty h or v is 0.
  std::int64_t add_cone(ConeKind kind, const Matrix& g, Indices variables = {}, Values h = {}, double exponent = 0) {
    edit(thw_problem_add_cone, static_cast<std::int32_t>(kind), exponent, g.handle(), stated(variables, g.cols()),
         variables.or_null(), stated(h, g.rows()), h.or_null());
    return cone_count() - 1;
  }
  // x'Qx / 2 + a'x <= b
  std::int64_t add_quadratic_constraint(const Matrix& q, Indices variables, Indices a_variables, Values a_values,
                                        double b) {
    edit_with({a_variables, a_values, b}, thw_problem_add_quadratic_constraint, q.handle(), stated(variables, q.cols()),
              variables.or_null());
    return cone_count() - 1;
  }
  // |Mx + v| <= bound
  std::int64_t add_norm_bound(double norm, const Matrix& m, Indices variables, Values v, const Affine& bound) {
    edit_with(bound, thw_problem_add_norm_bound, norm, m.handle(), stated(variables, m.cols()), variables.or_null(),
              stated(v, m.rows()), v.or_null());
    return cone_count() - 1;
  }

  // Each gives the index of the new matrix inequality.
  std::int64_t add_matrix_inequality(std::int64_t order, Part part, Input<MatrixEntry> entries) {
    const detail::EntryArrays f(entries);
    edit(thw_problem_add_matrix_inequality, order, static_cast<std::int32_t>(part), entries.count(), f.variables.data(),
         f.rows.data(), f.cols.data(), f.values.data());
    return matrix_inequality_count() - 1;
  }
  std::int64_t add_eigenvalue_bound(std::int64_t order, Part part, Input<MatrixEntry> entries, const Affine& bound) {
    const detail::EntryArrays f(entries);
    edit_with(bound, thw_problem_add_eigenvalue_bound, order, static_cast<std::int32_t>(part), entries.count(),
              f.variables.data(), f.rows.data(), f.cols.data(), f.values.data());
    return matrix_inequality_count() - 1;
  }
  std::int64_t add_spectral_norm_bound(std::int64_t rows, std::int64_t cols, Input<MatrixEntry> entries,
                                       const Affine& bound) {
    const detail::EntryArrays f(entries);
    edit_with(bound, thw_problem_add_spectral_norm_bound, rows, cols, entries.count(), f.variables.data(),
              f.rows.data(), f.cols.data(), f.values.data());
    return matrix_inequality_count() - 1;
  }

  Program& set_maximize(bool maximize = true) { return edit(thw_problem_set_maximize, maximize); }
  Program& set_constant(double constant) { return edit(thw_problem_set_constant, constant); }
  Program& set_cost(std::int64_t j, double cost) { return edit(thw_problem_set_cost, j, cost); }
  Program& set_variable_bounds(std::int64_t j, double lower, double upper) {
    return edit(thw_problem_set_variable_bounds, j, lower, upper);
  }
  Program& set_row_bounds(std::int64_t i, double lower, double upper) {
    return edit(thw_problem_set_row_bounds, i, lower, upper);
  }
  Program& set_coefficient(std::int64_t i, std::int64_t j, double value) {
    return edit(thw_problem_set_coefficient, i, j, value);
  }
  Program& set_integer(std::int64_t j, bool integer = true) { return edit(thw_problem_set_integer, j, integer); }
  Program& warm_start(const Result& result) { return edit(thw_problem_warm_start, result.handle()); }
  // NOLINTEND(bugprone-derived-method-shadowing-base-method)
  // Matrix() removes it.
  Program& set_quadratic(const Matrix& q) { return edit(thw_problem_set_quadratic, q.handle()); }

  Program& set_cone_offset(std::int64_t cone, std::int64_t row, double value) {
    return edit(thw_problem_set_cone_offset, cone, row, value);
  }
  Program& set_cone_coefficient(std::int64_t cone, std::int64_t row, std::int64_t j, double value) {
    return edit(thw_problem_set_cone_coefficient, cone, row, j, value);
  }
  Program& set_matrix_inequality_entry(std::int64_t inequality, const MatrixEntry& entry) {
    return edit(thw_problem_set_matrix_inequality_entry, inequality, entry.variable, entry.row, entry.col, entry.value);
  }

  Program& set_name(const std::string& name) { return rename(THW_NAME_MODEL, 0, name); }
  Program& set_objective_name(const std::string& name) { return rename(THW_NAME_OBJECTIVE, 0, name); }
  Program& set_variable_name(std::int64_t j, const std::string& name) { return rename(THW_NAME_VARIABLE, j, name); }
  Program& set_row_name(std::int64_t i, const std::string& name) { return rename(THW_NAME_ROW, i, name); }

  Program& set_basis(const Basis& basis) {
    const auto variables = converted<std::int32_t>(basis.variables);
    const auto rows = converted<std::int32_t>(basis.rows);
    return edit(thw_problem_set_basis, std::ssize(variables), variables.data(), std::ssize(rows), rows.data());
  }
  Program& clear_basis() { return edit(thw_problem_clear_basis); }

  std::int64_t nonzeros() const { return get_int("nonzeros"); }
  std::int64_t quadratic_nonzeros() const { return get_int("quadratic_nonzeros"); }
  bool has_basis() const { return get_int("has_basis") != 0; }
  double constant() const { return detail::fetch<double>(thw_problem_get_double, handle_, "constant"); }
  std::vector<double> cost() const { return get_array("cost"); }
  std::vector<double> lower() const { return get_array("lower"); }
  std::vector<double> upper() const { return get_array("upper"); }
  std::vector<double> row_lower() const { return get_array("row_lower"); }
  std::vector<double> row_upper() const { return get_array("row_upper"); }
  std::vector<bool> integrality() const { return converted<bool>(get_array("integrality")); }
  Matrix matrix() const { return detail::make<Matrix>(thw_problem_get_matrix, handle_, "constraints"); }
  Matrix quadratic() const { return detail::make<Matrix>(thw_problem_get_matrix, handle_, "quadratic"); }
  Basis basis() const {
    return {converted<BasisStatus>(get_array("basis.variables")), converted<BasisStatus>(get_array("basis.rows"))};
  }

  std::int64_t cone_count() const { return get_int("cones"); }
  std::int64_t cone_rows() const { return get_int("cone_rows"); }
  std::int64_t cone_nonzeros() const { return get_int("cone_nonzeros"); }
  Matrix cone_matrix() const { return detail::make<Matrix>(thw_problem_get_matrix, handle_, "cone_matrix"); }
  std::vector<double> cone_offset() const { return get_array("cone_offset"); }
  Cone cone(std::int64_t k) const {
    Cone found;
    std::int32_t kind = 0;
    detail::check(thw_problem_get_cone(handle_, k, &kind, &found.exponent, &found.first_row, &found.rows));
    found.kind = static_cast<ConeKind>(kind);
    return found;
  }

  std::int64_t matrix_inequality_count() const { return get_int("matrix_inequalities"); }
  std::int64_t matrix_inequality_order(std::int64_t k) const {
    std::int64_t order = 0;
    detail::check(thw_problem_get_matrix_inequality(handle_, k, &order, nullptr));
    return order;
  }
  std::int64_t first_matrix_multiplier(std::int64_t k) const {
    return detail::fetch<std::int64_t>(thw_problem_get_matrix_inequality, handle_, k, nullptr);
  }
  // Those of the upper triangles.
  std::vector<MatrixEntry> matrix_inequality_entries(std::int64_t k) const {
    const auto get = thw_problem_get_matrix_inequality_entries;
    const auto count = detail::fetch<std::int64_t>(get, handle_, k, 0, nullptr, nullptr, nullptr, nullptr);
    detail::EntryArrays f(static_cast<std::size_t>(count));
    detail::fetch<std::int64_t>(get, handle_, k, count, f.variables.data(), f.rows.data(), f.cols.data(),
                                f.values.data());
    return f.joined();
  }

  std::string name() const { return name_of(THW_NAME_MODEL, 0); }
  std::string objective_name() const { return name_of(THW_NAME_OBJECTIVE, 0); }
  std::string variable_name(std::int64_t j) const { return name_of(THW_NAME_VARIABLE, j); }
  std::string row_name(std::int64_t i) const { return name_of(THW_NAME_ROW, i); }

  Program to_dual() const { return detail::make<Program>(thw_problem_to_dual, handle_); }
  Program to_standard_form() const { return detail::make<Program>(thw_problem_to_standard_form, handle_); }
  std::vector<double> point_from_standard_form(Values z) const {
    std::vector<double> x(static_cast<std::size_t>(dimension()));
    detail::check(thw_problem_point_from_standard_form(handle_, z.count(), z.data(), std::ssize(x), x.data()));
    return x;
  }

  // An empty format is told from the file. Warnings are appended to `warnings`.
  static Program read(const std::string& path, const std::string& format = {}, Warnings* warnings = nullptr) {
    return detail::make<Program>(thw_problem_read, path.c_str(), format.empty() ? nullptr : format.c_str(),
                                 warnings != nullptr ? collect : nullptr, warnings);
  }
  // The warnings say where the file differs from the model.
  Warnings write(const std::string& path, const std::string& format = {}) const {
    Warnings warnings;
    detail::check(
        thw_problem_write(handle_, path.c_str(), format.empty() ? nullptr : format.c_str(), collect, &warnings));
    return warnings;
  }
  Program& read_basis(const std::string& path) { return edit(thw_problem_read_basis, path.c_str()); }
  void write_basis(const std::string& path) const { detail::check(thw_problem_write_basis(handle_, path.c_str())); }
  std::vector<double> read_solution(const std::string& path) const {
    std::vector<double> x(static_cast<std::size_t>(dimension()));
    detail::check(thw_problem_read_solution(handle_, path.c_str(), dimension(), x.data()));
    return x;
  }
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
  Program& edit(Call call, Args... arguments) {
    detail::check(call(handle_, arguments...));
    return *this;
  }

  // For a call whose last arguments are a'x + b.
  template <class Call, class... Args>
  void edit_with(const Affine& last, Call call, Args... arguments) {
    detail::require(last.variables.size() == last.values.size(), "there must be as many indices as values");
    edit(call, arguments..., std::ssize(last.values), last.variables.data(), last.values.data(), last.constant);
  }

  // The length of an array that may be left out.
  template <class T>
  static std::int64_t stated(Input<T> given, std::int64_t expected) {
    return given.empty() ? expected : given.count();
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

  Program& rename(std::int32_t kind, std::int64_t position, const std::string& name) {
    return edit(thw_problem_set_name, kind, position, name.c_str());
  }
  std::string name_of(std::int32_t kind, std::int64_t position) const {
    return detail::fetch<const char*>(thw_problem_get_name, handle_, kind, position);
  }
  std::vector<double> get_array(const char* name) const {
    return detail::fetch_array(thw_problem_get_array, handle_, name);
  }
};

}  // namespace thalweg
