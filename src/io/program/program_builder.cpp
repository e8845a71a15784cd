#include "io/program/program_builder.hpp"

#include <cmath>

#include "base/names.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/stored.hpp"

namespace thw {

std::optional<size_t> ProgramBuilder::find_variable(std::string_view name) const {
  const auto found = variables_.find(name);
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

size_t ProgramBuilder::variable(std::string_view name) {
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

size_t ProgramBuilder::add_row(std::string_view name) {
  program.row_names.emplace_back(name);
  program.row_lower.push_back(-kInfinity);
  program.row_upper.push_back(kInfinity);
  return program.rows() - 1;
}

void ProgramBuilder::add_cost(size_t variable, double value) {
  program.cost[variable] += value;
  if (!std::isfinite(program.cost[variable]))
    document_.refuse("the costs of '{}' add up to infinity", excerpt(program.variable_names[variable]));
}

void ProgramBuilder::add_entry(size_t row, size_t variable, double value) {
  if (value != 0) entries_.push_back({static_cast<int32_t>(row), static_cast<int32_t>(variable), value});
}

void ProgramBuilder::add_quadratic(size_t i, size_t j, double value) {
  upper_triangle_.push_back({static_cast<int32_t>(std::min(i, j)), static_cast<int32_t>(std::max(i, j)), value});
}

double ProgramBuilder::lower_bound(double value) const {
  if (!(value < kInfiniteBound))
    document_.refuse("a lower bound of {} counts as +infinity, which nothing meets", value);
  return stored_bound(value);
}

double ProgramBuilder::upper_bound(double value) const {
  if (!(value > -kInfiniteBound))
    document_.refuse("an upper bound of {} counts as -infinity, which nothing meets", value);
  return stored_bound(value);
}

Compressed compress_triplets(Document& document, const std::vector<Triplet>& entries, size_t rows, size_t columns,
                             Part part) {
  try {
    SparseBuilder builder(rows, columns, part);
    builder.reserve(entries.size());
    for (const Triplet& entry : entries) builder.add(entry.row, entry.column, entry.value);
    return without_zeros(builder.build().by_rows());
  } catch (const Error& error) {
    if (error.code() != ErrorCode::kArgument) throw;
    document.point_at(0);
    document.refuse("once repeated coefficients are summed, {}", error.what());
  }
}

Program ProgramBuilder::finish() {
  program.matrix = compress_triplets(document_, entries_, program.rows(), program.variables());
  program.quadratic =
      compress_triplets(document_, upper_triangle_, program.variables(), program.variables(), Part::kUpper);
  if (!program.is_quadratic()) program.quadratic = {};
  return std::move(program);
}

}  // namespace thw
