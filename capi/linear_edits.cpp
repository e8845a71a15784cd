#include "engine/certifiers.hpp"
#include "linear_handles.hpp"
#include "methods/registry.hpp"
#include "model/program/edits.hpp"
#include "model/program/stored.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

template <class Code>
std::vector<BasisStatus> statuses(std::span<const Code> codes, std::string_view name) {
  std::vector<BasisStatus> all;
  all.reserve(codes.size());
  for (const Code code : codes) {
    require(code >= 0 && code <= Code{THW_BASIS_ZERO}, "{}[{}] is {}, which is none of the THW_BASIS_* constants", name,
            all.size(), code);
    all.push_back(static_cast<BasisStatus>(static_cast<int32_t>(code)));
  }
  return all;
}

// The methods for programs start from a basis or not at all, so their other results are refused.
StartingPoint starting_point_of(const Result& result) {
  require(result.find("method") != nullptr &&
              form_of(find_method(result.text("method")).problem_class) != View::Form::kProgram,
          "the result has no basis");
  StartingPoint start{{result.array("x").begin(), result.array("x").end()}};
  if (result.find("multipliers") != nullptr)
    start.multipliers.emplace(result.array("multipliers").begin(), result.array("multipliers").end());
  if (result.find("certificate.relative") != nullptr && result.integer("certificate.relative") != 0) {
    start.proof = {std::abs(result.real("objective")), result.real("certificate.stationarity"),
                   result.real("certificate.primal_residual"), result.real("certificate.complementarity")};
  }
  return start;
}

}  // namespace

int32_t thw_problem_from_linear_program(int64_t n, const double* cost, const double* lower, const double* upper,
                                        const thw_matrix* a, int64_t rows, const double* row_lower,
                                        const double* row_upper, thw_problem** out) {
  return create(__func__, out, [&] {
    return Problem(make_program(array(cost, n, "cost"), optional_array(lower, n, "lower"),
                                optional_array(upper, n, "upper"), a != nullptr ? a->matrix : nullptr,
                                size(rows, "rows"), optional_array(row_lower, rows, "row_lower"),
                                optional_array(row_upper, rows, "row_upper")));
  });
}

int32_t thw_problem_add_variable(thw_problem* p, double cost, double lower, double upper, int64_t count,
                                 const int64_t* rows, const double* values) {
  return edit(__func__, p, [&](Program& program) {
    p->problem.require_extensible();
    add_variable(program, cost, lower, upper, array(rows, count, "rows"), array(values, count, "values"));
  });
}

int32_t thw_problem_add_row(thw_problem* p, double lower, double upper, int64_t count, const int64_t* variables,
                            const double* values) {
  return edit(__func__, p, [&](Program& program) {
    add_row(program, lower, upper, array(variables, count, "variables"), array(values, count, "values"));
  });
}

int32_t thw_problem_delete_rows(thw_problem* p, int64_t count, const int64_t* rows) {
  return edit(__func__, p, [&](Program& program) { delete_rows(program, array(rows, count, "rows")); });
}

int32_t thw_problem_set_maximize(thw_problem* p, int32_t maximize) {
  return edit(__func__, p, [&](Program& program) { program.maximize = flag(maximize, "maximize"); });
}

int32_t thw_problem_set_constant(thw_problem* p, double constant) {
  return edit(__func__, p, [&](Program& program) { program.constant = checked_number(constant, "the constant"); });
}

int32_t thw_problem_set_cost(thw_problem* p, int64_t variable, double cost) {
  return edit(__func__, p, [&](Program& program) {
    program.cost[index(variable, program.variables())] = checked_number(cost, "the cost");
  });
}

int32_t thw_problem_set_variable_bounds(thw_problem* p, int64_t variable, double lower, double upper) {
  return edit(__func__, p, [&](Program& program) {
    set_variable_bounds(program, index(variable, program.variables()), lower, upper);
  });
}

int32_t thw_problem_set_row_bounds(thw_problem* p, int64_t row, double lower, double upper) {
  return edit(__func__, p,
              [&](Program& program) { set_row_bounds(program, index(row, program.rows()), lower, upper); });
}

int32_t thw_problem_set_coefficient(thw_problem* p, int64_t row, int64_t variable, double value) {
  return edit(__func__, p, [&](Program& program) {
    set_entry(program.matrix, index(row, program.rows()), index(variable, program.variables()), value);
  });
}

int32_t thw_problem_set_integer(thw_problem* p, int64_t variable, int32_t integer) {
  return edit(__func__, p, [&](Program& program) {
    program.integer[index(variable, program.variables())] = flag(integer, "integer") ? 1 : 0;
  });
}

int32_t thw_problem_set_quadratic(thw_problem* p, const thw_matrix* q) {
  return edit(__func__, p, [&](Program& program) { set_quadratic(program, q != nullptr ? q->matrix : nullptr); });
}

int32_t thw_problem_set_basis(thw_problem* p, int64_t n, const int32_t* variables, int64_t row_count,
                              const int32_t* rows) {
  return edit(__func__, p, [&](Program& program) {
    require_length(n, program.variables(), "n", "the problem");
    require_length(row_count, program.rows(), "row_count", "the problem");
    program.basis = {statuses(array(variables, n, "variables"), "variables"),
                     statuses(array(rows, row_count, "rows"), "rows")};
  });
}

int32_t thw_problem_clear_basis(thw_problem* p) {
  return edit(__func__, p, [](Program& program) { program.basis = {}; });
}

int32_t thw_problem_warm_start(thw_problem* p, const thw_result* r) {
  return guarded(__func__, [&] {
    Problem& problem = need(p, "the problem").problem;
    const Result& result = need(r, "the result").fields();
    if (result.find("basis.variables") == nullptr) return problem.set_start(starting_point_of(result));
    Program& program = problem.edit_program();
    Basis basis{statuses(result.array("basis.variables"), "basis.variables"),
                statuses(result.array("basis.rows"), "basis.rows")};
    require(
        basis.variables.size() <= program.variables() && basis.rows.size() <= program.rows(),
        "the result has {} variables and {} rows, but the problem only {} and {}; take the basis before deleting rows",
        basis.variables.size(), basis.rows.size(), program.variables(), program.rows());
    for (size_t j = basis.variables.size(); j < program.variables(); ++j)
      basis.variables.push_back(nonbasic_status(program.lower[j], program.upper[j]));
    basis.rows.resize(program.rows(), BasisStatus::kBasic);
    program.basis = std::move(basis);
  });
}
