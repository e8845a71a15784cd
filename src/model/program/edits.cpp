#include "model/program/edits.hpp"

#include "base/error.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/lines.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

std::pair<double, double> checked_bounds(double lower, double upper, std::string_view kind, size_t index) {
  require(lower < kInfiniteBound, "the lower bound of {} {} is {}; it must be a number below 1e20", kind, index, lower);
  require(upper > -kInfiniteBound, "the upper bound of {} {} is {}; it must be a number above -1e20", kind, index,
          upper);
  return {stored_bound(lower), stored_bound(upper)};
}

std::pair<std::vector<double>, std::vector<double>> checked_bound_lists(size_t count, ConstVector lower,
                                                                        ConstVector upper, std::string_view kind) {
  std::pair bounds{std::vector<double>(count), std::vector<double>(count)};
  for (size_t i = 0; i < count; ++i) {
    std::tie(bounds.first[i], bounds.second[i]) =
        checked_bounds(lower.empty() ? -kInfinity : lower[i], upper.empty() ? kInfinity : upper[i], kind, i);
  }
  return bounds;
}

// The new column is the last of each row, so each row moves back by the number of new entries before it. The rows are
// moved starting from the last.
void append_column(Compressed& matrix, int32_t column, const Entries& entries) {
  matrix.indices.resize(matrix.indices.size() + entries.size());
  matrix.values.resize(matrix.indices.size());
  size_t row = matrix.lines();
  for (int64_t shift = std::ssize(entries); shift > 0;) {
    const int64_t end = matrix.starts[row];
    matrix.starts[row--] += shift;
    if (static_cast<size_t>(entries[shift - 1].first) == row) {
      --shift;
      matrix.indices[end + shift] = column;
      matrix.values[end + shift] = entries[shift].second;
    }
    for (int64_t k = end - 1; shift > 0 && k >= matrix.starts[row]; --k) {
      matrix.indices[k + shift] = matrix.indices[k];
      matrix.values[k + shift] = matrix.values[k];
    }
  }
}

template <class T>
void erase_marked(std::vector<T>& list, const std::vector<char>& marks) {
  size_t kept = 0;
  for (size_t i = 0; i < list.size(); ++i) {
    if (marks[i] == 0) std::swap(list[kept++], list[i]);
  }
  list.resize(kept);
}

}  // namespace

double checked_number(double value, std::string_view role) {
  require(std::isfinite(value), "{} is {}; it must be finite", role, value);
  return stored(value);
}

size_t checked_index(int64_t index, size_t count, std::string_view kind) {
  require(static_cast<size_t>(index) < count, "there is no {} {}; there are {}, counted from 0", kind, index, count);
  return static_cast<size_t>(index);
}

Entries checked_entries(Indices indices, ConstVector values, size_t count, std::string_view kind) {
  require_finite(values, "values");
  Entries given;
  given.reserve(indices.size());
  for (size_t k = 0; k < indices.size(); ++k) {
    given.emplace_back(static_cast<int32_t>(checked_index(indices[k], count, kind)), values[k]);
  }
  std::ranges::stable_sort(given, [](const auto& a, const auto& b) { return a.first < b.first; });
  Entries summed;
  for (const auto& [index, value] : given) {
    if (summed.empty() || summed.back().first != index) summed.emplace_back(index, 0);
    summed.back().second = checked_number(summed.back().second + value, "a sum of repeated entries");
  }
  std::erase_if(summed, [](const auto& entry) { return entry.second == 0; });
  return summed;
}

Program make_program(ConstVector cost, ConstVector lower, ConstVector upper, const MatrixPtr& matrix, size_t rows,
                     ConstVector row_lower, ConstVector row_upper) {
  require_valid_shape(rows, cost.size());
  require_finite(cost, "cost");
  if (matrix) {
    require(matrix->rows() == rows && matrix->cols() == cost.size(),
            "the matrix is {} by {}, but there are {} rows and {} variables", matrix->rows(), matrix->cols(), rows,
            cost.size());
  }
  Program program;
  for (const double value : cost) program.cost.push_back(stored(value));
  program.integer.resize(cost.size());
  set_bounds(program, lower, upper);
  std::tie(program.row_lower, program.row_upper) = checked_bound_lists(rows, row_lower, row_upper, "row");
  if (matrix) program.matrix = without_zeros(as_sparse(matrix)->by_rows());
  program.matrix.starts.resize(rows + 1);
  return program;
}

void add_variable(Program& program, double cost, double lower, double upper, Indices rows, ConstVector values) {
  const size_t j = program.variables();
  require_valid_shape(program.rows(), j + 1);
  cost = checked_number(cost, "the cost");
  std::tie(lower, upper) = checked_bounds(lower, upper, "variable", j);
  const Entries entries = checked_entries(rows, values, program.rows(), "row");
  make_room(entries.size(), program.matrix.indices, program.matrix.values);
  make_room(1, program.cost, program.lower, program.upper, program.integer, program.variable_names,
            program.basis.variables, program.quadratic.starts);
  append_column(program.matrix, static_cast<int32_t>(j), entries);
  program.cost.push_back(cost);
  program.lower.push_back(lower);
  program.upper.push_back(upper);
  program.integer.push_back(0);
  if (program.is_quadratic()) program.quadratic.end_line();
  if (!program.variable_names.empty()) program.variable_names.emplace_back();
  if (!program.basis.empty()) program.basis.variables.push_back(nonbasic_status(lower, upper));
}

void add_row(Program& program, double lower, double upper, Indices variables, ConstVector values) {
  require_valid_shape(program.rows() + 1, program.variables());
  std::tie(lower, upper) = checked_bounds(lower, upper, "row", program.rows());
  const Entries entries = checked_entries(variables, values, program.variables(), "variable");
  make_room(entries.size(), program.matrix.indices, program.matrix.values);
  make_room(1, program.matrix.starts, program.row_lower, program.row_upper, program.row_names, program.basis.rows);
  for (const auto& [variable, value] : entries) program.matrix.add(variable, value);
  program.matrix.end_line();
  program.row_lower.push_back(lower);
  program.row_upper.push_back(upper);
  if (!program.row_names.empty()) program.row_names.emplace_back();
  if (!program.basis.empty()) program.basis.rows.push_back(BasisStatus::kBasic);
}

void delete_rows(Program& program, Indices rows) {
  std::vector<char> deleted(program.rows());
  for (const int64_t row : rows) deleted[checked_index(row, program.rows(), "row")] = 1;
  Compressed kept;
  for (size_t i = 0; i < program.rows(); ++i) {
    if (deleted[i] == 0) append_line(kept, program.matrix, i);
  }
  program.matrix = std::move(kept);
  erase_marked(program.row_lower, deleted);
  erase_marked(program.row_upper, deleted);
  erase_marked(program.row_names, deleted);
  erase_marked(program.basis.rows, deleted);
  for (size_t* end : {&program.equalities.begin, &program.equalities.end})
    *end -= std::count(deleted.begin(), deleted.begin() + static_cast<std::ptrdiff_t>(*end), 1);
}

void replace_equalities(Program& program, const Compressed& rows, ConstVector target) {
  const Range old = program.equalities;
  require_valid_shape(program.rows() - old.size() + target.size(), program.variables());
  const Compressed fresh = without_zeros(rows);
  Compressed matrix;
  for (size_t i = 0; i < old.begin; ++i) append_line(matrix, program.matrix, i);
  for (size_t i = 0; i < target.size(); ++i) append_line(matrix, fresh, i);
  for (size_t i = old.end; i < program.rows(); ++i) append_line(matrix, program.matrix, i);
  program.matrix = std::move(matrix);
  const auto splice = [&](auto& list, const auto& entries) {
    list.insert(list.erase(list.begin() + old.begin, list.begin() + old.end), entries.begin(), entries.end());
  };
  splice(program.row_lower, target);
  splice(program.row_upper, target);
  if (!program.row_names.empty()) splice(program.row_names, std::vector<std::string>(target.size()));
  if (!program.basis.empty()) splice(program.basis.rows, std::vector(target.size(), BasisStatus::kBasic));
  program.equalities.end = old.begin + target.size();
}

void normalize_bounds(Program& program) {
  set_bounds(program, program.lower, program.upper);
  std::tie(program.row_lower, program.row_upper) =
      checked_bound_lists(program.rows(), program.row_lower, program.row_upper, "row");
}

bool has_crossed_bounds(const Program& program) {
  return !std::ranges::equal(program.lower, program.upper, std::less_equal{}) ||
         !std::ranges::equal(program.row_lower, program.row_upper, std::less_equal{});
}

void set_bounds(Program& program, ConstVector lower, ConstVector upper) {
  std::tie(program.lower, program.upper) = checked_bound_lists(program.variables(), lower, upper, "variable");
}

void set_variable_bounds(Program& program, size_t variable, double lower, double upper) {
  std::tie(program.lower[variable], program.upper[variable]) = checked_bounds(lower, upper, "variable", variable);
}

void set_row_bounds(Program& program, size_t row, double lower, double upper) {
  std::tie(program.row_lower[row], program.row_upper[row]) = checked_bounds(lower, upper, "row", row);
}

void set_entry(Compressed& matrix, size_t row, size_t variable, double value) {
  checked_number(value, "the coefficient");
  const bool present = matrix.find(row, variable).has_value();
  const auto column = static_cast<int32_t>(variable);
  const std::ptrdiff_t place = std::lower_bound(matrix.indices.begin() + matrix.starts[row],
                                                matrix.indices.begin() + matrix.starts[row + 1], column) -
                               matrix.indices.begin();
  if (present == (value != 0)) {
    if (present) matrix.values[place] = value;
    return;
  }
  if (present) {
    matrix.indices.erase(matrix.indices.begin() + place);
    matrix.values.erase(matrix.values.begin() + place);
  } else {
    make_room(1, matrix.indices, matrix.values);
    matrix.indices.insert(matrix.indices.begin() + place, column);
    matrix.values.insert(matrix.values.begin() + place, value);
  }
  for (size_t i = row + 1; i < matrix.starts.size(); ++i) matrix.starts[i] += present ? -1 : 1;
}

// The upper triangle is used for both triangles, so that rounding errors leave no asymmetry.
void set_quadratic(Program& program, const MatrixPtr& matrix) {
  SparseBuilder builder(program.variables(), program.variables(), Part::kUpper);
  if (matrix) {
    const MatrixPtr sparse = as_sparse(matrix);
    require_symmetric(sparse, "the quadratic term");
    require(sparse->rows() == program.variables(), "the quadratic term has order {}, but there are {} variables",
            sparse->rows(), program.variables());
    sparse->for_each_entry([&](size_t i, size_t j, double value) {
      if (i <= j) builder.add(static_cast<int64_t>(i), static_cast<int64_t>(j), value);
    });
  }
  Compressed entries = builder.build().by_rows();
  program.quadratic = entries.values.empty() ? Compressed() : std::move(entries);
}

}  // namespace thw
