#include "io/program/draft.hpp"

#include <cmath>

#include "base/names.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/stored.hpp"

namespace thw {

std::optional<size_t> Draft::find_variable(std::string_view name) const {
  const auto found = variables_.find(name);
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

size_t Draft::variable(std::string_view name) {
  const auto [place, is_new] = variables_.try_emplace(name, program.variables());
  if (is_new) {
    program.variable_names.emplace_back(name);
    program.cost.push_back(0);
    program.lower.push_back(0);
    program.upper.push_back(kInfinity);
    program.integer.push_back(0);
  }
  return place->second;
}

size_t Draft::add_row(std::string_view name) {
  program.row_names.emplace_back(name);
  program.row_lower.push_back(-kInfinity);
  program.row_upper.push_back(kInfinity);
  return program.rows() - 1;
}

void Draft::add_cost(size_t variable, double value) {
  program.cost[variable] += value;
  if (!std::isfinite(program.cost[variable]))
    document_.refuse("the costs of '{}' add up to infinity", excerpt(program.variable_names[variable]));
}

void Draft::add_entry(size_t row, size_t variable, double value) {
  if (value != 0) entries_.push_back({static_cast<int32_t>(row), static_cast<int32_t>(variable), value});
}

void Draft::add_quadratic(size_t i, size_t j, double value) {
  upper_triangle_.push_back({static_cast<int32_t>(std::min(i, j)), static_cast<int32_t>(std::max(i, j)), value});
}

double Draft::lower_bound(double value) const {
  if (!(value < kInfiniteBound))
    document_.refuse("a lower bound of {} counts as +infinity, which nothing meets", value);
  return stored_bound(value);
}

double Draft::upper_bound(double value) const {
  if (!(value > -kInfiniteBound))
    document_.refuse("an upper bound of {} counts as -infinity, which nothing meets", value);
  return stored_bound(value);
}

Compressed Draft::compress(const std::vector<Entry>& entries, size_t rows, Part part) const {
  try {
    SparseBuilder builder(rows, program.variables(), part);
    builder.reserve(entries.size());
    for (const Entry& entry : entries) builder.add(entry.row, entry.column, entry.value);
    return without_zeros(builder.build().by_rows());
  } catch (const Error& error) {
    if (error.code() != ErrorCode::kArgument) throw;
    document_.point_at(0);
    document_.refuse("once repeated coefficients are summed, {}", error.what());
  }
}

Program Draft::finish() {
  program.matrix = compress(entries_, program.rows(), Part::kFull);
  program.quadratic = compress(upper_triangle_, program.variables(), Part::kUpper);
  if (!program.is_quadratic()) program.quadratic = {};
  return std::move(program);
}

}  // namespace thw
