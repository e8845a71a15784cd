// The standard form substitutes x = shift + T z. Variable j becomes lower + z[j], or upper - z[j], or if it is free
// z[j] - z[k] with a new variable k. An inequality gets a slack, and a second finite bound gets a row z + room = upper
// - lower.
#include <cmath>

#include "base/error.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/conversions.hpp"
#include "model/program/derived.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

bool is_boxed(double lower, double upper) { return std::isfinite(lower) && std::isfinite(upper); }

struct Substitution {
  explicit Substitution(const Program& program) : count(program.variables()) {
    for (size_t j = 0; j < program.variables(); ++j) {
      const bool has_lower = std::isfinite(program.lower[j]);
      const bool has_upper = std::isfinite(program.upper[j]);
      shift.push_back(has_lower ? program.lower[j] : has_upper ? program.upper[j] : 0);
      t.add(j, has_upper && !has_lower ? -1 : 1);
      if (!has_lower && !has_upper) t.add(count++, -1);
      t.end_line();
    }
  }

  std::vector<double> shift;
  Compressed t;
  size_t count;  // This is the number of columns of T.
};

void add_variables(const Program& program, const Substitution& map, DerivedProgram& form) {
  std::vector<double> gradient(program.cost);
  double constant = program.constant;
  for (size_t j = 0; j < program.variables(); ++j) {
    const double curvature = program.is_quadratic() ? dot_line(program.quadratic, j, map.shift) : 0;
    gradient[j] += curvature;
    constant += (program.cost[j] + curvature / 2) * map.shift[j];
    const double sign = map.t.values[map.t.starts[j]];
    const char* suffix = map.t.line(j).size() == 2 ? "_plus" : map.shift[j] == 0 && sign > 0 ? "" : "_shifted";
    form.add_variable(program.sense() * sign * gradient[j], 0, kInfinity, name_at(program.variable_names, j), suffix);
  }
  for (size_t j = 0; j < program.variables(); ++j) {
    if (map.t.line(j).size() == 2)
      form.add_variable(-program.sense() * gradient[j], 0, kInfinity, name_at(program.variable_names, j), "_minus");
  }
  form.program.constant = program.sense() * constant;
}

void add_rows(const Program& program, const Substitution& map, DerivedProgram& form) {
  struct Box {
    size_t variable;
    double width;
    std::string_view name;
  };
  std::vector<Box> boxes;
  for (size_t j = 0; j < program.variables(); ++j) {
    if (is_boxed(program.lower[j], program.upper[j]))
      boxes.push_back({j, program.upper[j] - program.lower[j], name_at(program.variable_names, j)});
  }
  const Compressed& matrix = program.matrix;
  for (size_t i = 0; i < program.rows(); ++i) {
    const double lower = program.row_lower[i];
    const double upper = program.row_upper[i];
    if (!std::isfinite(lower) && !std::isfinite(upper)) continue;
    const std::string_view name = name_at(program.row_names, i);
    const double rhs = (std::isfinite(lower) ? lower : upper) - dot_line(matrix, i, map.shift);
    const size_t row = form.add_row(rhs, rhs, name);
    for_entries(matrix, i, [&](size_t j, double value) {
      for_entries(map.t, j, [&](size_t z, double sign) { form.add_entry(row, z, sign * value); });
    });
    if (lower == upper) continue;
    const size_t slack = form.add_variable(0, 0, kInfinity, name, "_slack");
    form.add_entry(row, slack, std::isfinite(lower) ? -1 : 1);
    if (is_boxed(lower, upper)) boxes.push_back({slack, upper - lower, name});
  }
  for (const Box& box : boxes) {
    const size_t row = form.add_row(box.width, box.width, box.name, "_upper");
    form.add_entry(row, box.variable, 1);
    form.add_entry(row, form.add_variable(0, 0, kInfinity, box.name, "_room"), 1);
  }
}

// Returns T'QT, negated for a maximization.
Compressed substituted_quadratic(const Program& program, const Substitution& map, size_t order) {
  const Compressed& q = program.quadratic;
  SparseBuilder builder(order, order);
  q.for_each([&](int i, int j, int64_t k) {
    for_entries(map.t, i, [&](int64_t row, double row_sign) {
      for_entries(map.t, j, [&](int64_t column, double column_sign) {
        builder.add(row, column, program.sense() * row_sign * column_sign * q.values[k]);
      });
    });
  });
  return builder.build().by_rows();
}

}  // namespace

Program standard_form(const Program& program) {
  DerivedProgram form(program, "the standard form");
  const Substitution map(program);
  add_variables(program, map, form);
  add_rows(program, map, form);
  if (program.is_quadratic()) form.program.quadratic = substituted_quadratic(program, map, form.program.variables());
  return form.finish();
}

std::vector<double> point_from_standard_form(const Program& program, ConstVector z) {
  require_no_cones(program, "the standard form");
  const Substitution map(program);
  size_t count = map.count;
  for (size_t j = 0; j < program.variables(); ++j) count += is_boxed(program.lower[j], program.upper[j]) ? 1 : 0;
  for (size_t i = 0; i < program.rows(); ++i) {
    if (program.row_lower[i] == program.row_upper[i]) continue;
    for (const double bound : {program.row_lower[i], program.row_upper[i]}) count += std::isfinite(bound) ? 1 : 0;
  }
  require(z.size() == count, "the point has {} entries, but the standard form has {} variables", z.size(), count);
  require_finite(z, "z");
  std::vector<double> x(map.shift);
  for (size_t j = 0; j < x.size(); ++j) x[j] += dot_line(map.t, j, z);
  return x;
}

}  // namespace thw
