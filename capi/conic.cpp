#include <thalweg/conic.h>

#include "linear_handles.hpp"
#include "model/program/cone_edits.hpp"
#include "model/program/matrix_edits.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

Columns columns_of(const thw_matrix* matrix, int64_t n, const int64_t* variables) {
  const MatrixPtr& given = need(matrix, "the matrix").matrix;
  require(size(n, "n") == given->cols(), "n is {}, but the matrix has {} columns", n, given->cols());
  return {given, optional_array(variables, n, "variables")};
}

ConstVector offset_of(const Columns& columns, int64_t rows, const double* offset, std::string_view name) {
  require(size(rows, "rows") == columns.matrix->rows(), "rows is {}, but the matrix has {}", rows,
          columns.matrix->rows());
  const ConstVector values = optional_array(offset, rows, name);
  require_finite(values, name);
  return values;
}

Affine affine_of(int64_t count, const int64_t* variables, const double* values, double constant) {
  return {array(variables, count, "a_variables"), array(values, count, "a_values"), constant};
}

AffineMatrix entries_of(int64_t count, const int64_t* variables, const int64_t* rows, const int64_t* cols,
                        const double* values) {
  return {array(variables, count, "variables"), array(rows, count, "row_indices"), array(cols, count, "col_indices"),
          array(values, count, "values")};
}

size_t cone_at(const Program& program, int64_t cone) { return checked_index(cone, program.cones.size(), "cone"); }

size_t cone_row_at(const Program& program, int64_t cone, int64_t row) {
  const Range rows = program.cones[cone_at(program, cone)].rows;
  return rows.begin + checked_index(row, rows.size(), "cone row");
}

size_t inequality_at(const Program& program, int64_t inequality) {
  return checked_index(inequality, program.matrix_inequalities.size(), "matrix inequality");
}

}  // namespace

int32_t thw_problem_add_cone(thw_problem* p, int32_t kind, double exponent, const thw_matrix* g, int64_t n,
                             const int64_t* variables, int64_t rows, const double* h) {
  return edit(__func__, p, [&](Program& program) {
    require(kind >= THW_CONE_SECOND_ORDER && kind <= THW_CONE_LINF_NORM, "kind {} is none of the THW_CONE_* constants",
            kind);
    const Columns columns = columns_of(g, n, variables);
    add_cone(program, static_cast<ConeKind>(kind), exponent, columns, offset_of(columns, rows, h, "h"));
  });
}

int32_t thw_problem_add_quadratic_constraint(thw_problem* p, const thw_matrix* q, int64_t n, const int64_t* variables,
                                             int64_t a_count, const int64_t* a_variables, const double* a_values,
                                             double b) {
  return edit(__func__, p, [&](Program& program) {
    add_quadratic_constraint(program, columns_of(q, n, variables), affine_of(a_count, a_variables, a_values, b));
  });
}

int32_t thw_problem_add_norm_bound(thw_problem* p, double norm, const thw_matrix* m, int64_t n,
                                   const int64_t* variables, int64_t rows, const double* v, int64_t a_count,
                                   const int64_t* a_variables, const double* a_values, double b) {
  return edit(__func__, p, [&](Program& program) {
    const Columns columns = columns_of(m, n, variables);
    add_norm_bound(program, norm, columns, offset_of(columns, rows, v, "v"),
                   affine_of(a_count, a_variables, a_values, b));
  });
}

int32_t thw_problem_set_cone_offset(thw_problem* p, int64_t cone, int64_t row, double value) {
  return edit(__func__, p, [&](Program& program) {
    program.cone_offset[cone_row_at(program, cone, row)] = checked_number(value, "the offset");
  });
}

int32_t thw_problem_set_cone_coefficient(thw_problem* p, int64_t cone, int64_t row, int64_t variable, double value) {
  return edit(__func__, p, [&](Program& program) {
    set_entry(program.cone_matrix, cone_row_at(program, cone, row),
              checked_index(variable, program.variables(), "variable"), value);
  });
}

int32_t thw_problem_get_cone(const thw_problem* p, int64_t cone, int32_t* kind, double* exponent, int64_t* first_row,
                             int64_t* rows) {
  return guarded(__func__, [&] {
    const Cone& found = parts_of(p)->cones[cone_at(*parts_of(p), cone)];
    if (kind != nullptr) *kind = static_cast<int32_t>(found.kind);
    if (exponent != nullptr) *exponent = found.exponent;
    if (first_row != nullptr) *first_row = static_cast<int64_t>(found.rows.begin);
    if (rows != nullptr) *rows = static_cast<int64_t>(found.rows.size());
  });
}

int32_t thw_problem_add_matrix_inequality(thw_problem* p, int64_t order, int32_t part, int64_t count,
                                          const int64_t* variables, const int64_t* row_indices,
                                          const int64_t* col_indices, const double* values) {
  return edit(__func__, p, [&](Program& program) {
    add_matrix_inequality(program, size(order, "order"), part_of(part),
                          entries_of(count, variables, row_indices, col_indices, values));
  });
}

int32_t thw_problem_add_eigenvalue_bound(thw_problem* p, int64_t order, int32_t part, int64_t count,
                                         const int64_t* variables, const int64_t* row_indices,
                                         const int64_t* col_indices, const double* values, int64_t a_count,
                                         const int64_t* a_variables, const double* a_values, double b) {
  return edit(__func__, p, [&](Program& program) {
    add_eigenvalue_bound(program, size(order, "order"), part_of(part),
                         entries_of(count, variables, row_indices, col_indices, values),
                         affine_of(a_count, a_variables, a_values, b));
  });
}

int32_t thw_problem_add_spectral_norm_bound(thw_problem* p, int64_t rows, int64_t cols, int64_t count,
                                            const int64_t* variables, const int64_t* row_indices,
                                            const int64_t* col_indices, const double* values, int64_t a_count,
                                            const int64_t* a_variables, const double* a_values, double b) {
  return edit(__func__, p, [&](Program& program) {
    add_spectral_norm_bound(program, size(rows, "rows"), size(cols, "cols"),
                            entries_of(count, variables, row_indices, col_indices, values),
                            affine_of(a_count, a_variables, a_values, b));
  });
}

int32_t thw_problem_set_matrix_inequality_entry(thw_problem* p, int64_t inequality, int64_t variable, int64_t row,
                                                int64_t col, double value) {
  return edit(__func__, p, [&](Program& program) {
    set_matrix_entry(program, inequality_at(program, inequality), variable, row, col, value);
  });
}

int32_t thw_problem_get_matrix_inequality(const thw_problem* p, int64_t inequality, int64_t* order,
                                          int64_t* first_multiplier) {
  return guarded(__func__, [&] {
    const std::vector<MatrixInequality>& all = parts_of(p)->matrix_inequalities;
    const size_t at = inequality_at(*parts_of(p), inequality);
    if (order != nullptr) *order = static_cast<int64_t>(all[at].order);
    if (first_multiplier == nullptr) return;
    *first_multiplier = 0;
    for (size_t k = 0; k < at; ++k) *first_multiplier += static_cast<int64_t>(all[k].order * all[k].order);
  });
}

int32_t thw_problem_get_matrix_inequality_entries(const thw_problem* p, int64_t inequality, int64_t capacity,
                                                  int64_t* variables, int64_t* row_indices, int64_t* col_indices,
                                                  double* values, int64_t* count) {
  return guarded(__func__, [&] {
    const auto& entries = parts_of(p)->matrix_inequalities[inequality_at(*parts_of(p), inequality)].entries;
    const auto variable_of = array(variables, capacity, "variables");
    const auto row_of = array(row_indices, capacity, "row_indices");
    const auto col_of = array(col_indices, capacity, "col_indices");
    const auto value_of = array(values, capacity, "values");
    need(count, "count") = std::ssize(entries);
    if (values == nullptr) return;
    require(*count <= capacity, "capacity is {}, but there are {} nonzeros", capacity, *count);
    for (size_t k = 0; k < entries.size(); ++k) {
      variable_of[k] = entries[k].variable;
      row_of[k] = entries[k].row;
      col_of[k] = entries[k].col;
      value_of[k] = entries[k].value;
    }
  });
}
