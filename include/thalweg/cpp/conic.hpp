// The terms in which a Program takes and gives its conic constraints; see conic.h.
#pragma once

#include <thalweg/conic.h>

#include <thalweg/cpp/common.hpp>

namespace thalweg {

enum class ConeKind : std::int32_t {
  second_order = THW_CONE_SECOND_ORDER,
  rotated = THW_CONE_ROTATED,
  exponential = THW_CONE_EXPONENTIAL,
  dual_exponential = THW_CONE_DUAL_EXPONENTIAL,
  power = THW_CONE_POWER,
  dual_power = THW_CONE_DUAL_POWER,
  l1_norm = THW_CONE_L1_NORM,
  linf_norm = THW_CONE_LINF_NORM,
};

struct Cone {
  bool operator==(const Cone&) const = default;

  ConeKind kind = ConeKind::second_order;
  double exponent = 0;
  std::int64_t first_row = 0;
  std::int64_t rows = 0;
};

// a'x + b. A number alone is a constant.
struct Affine {
  Affine(double b = 0) : constant(b) {}
  Affine(Indices a_variables, Values a_values, double b = 0)
      : variables(a_variables.begin(), a_variables.end()), values(a_values.begin(), a_values.end()), constant(b) {}

  std::vector<std::int64_t> variables;
  std::vector<double> values;
  double constant;
};

// In place of a variable: the entry belongs to the constant matrix.
inline constexpr std::int64_t constant_term = THW_CONSTANT_TERM;

// One entry of F + sum_j x_j F_j.
struct MatrixEntry {
  bool operator==(const MatrixEntry&) const = default;

  std::int64_t variable;
  std::int64_t row;
  std::int64_t col;
  double value;
};

namespace detail {

// Matrix entries as the C interface has them.
struct EntryArrays {
  explicit EntryArrays(std::size_t count) : variables(count), rows(count), cols(count), values(count) {}
  explicit EntryArrays(std::span<const MatrixEntry> entries) : EntryArrays(entries.size()) {
    for (std::size_t k = 0; k < entries.size(); ++k) {
      variables[k] = entries[k].variable;
      rows[k] = entries[k].row;
      cols[k] = entries[k].col;
      values[k] = entries[k].value;
    }
  }

  std::vector<MatrixEntry> joined() const {
    std::vector<MatrixEntry> entries(values.size());
    for (std::size_t k = 0; k < entries.size(); ++k) entries[k] = {variables[k], rows[k], cols[k], values[k]};
    return entries;
  }

  std::vector<std::int64_t> variables;
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  std::vector<double> values;
};

}  // namespace detail
}  // namespace thalweg
