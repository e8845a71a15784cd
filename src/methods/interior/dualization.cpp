// Let y be all multipliers except the matrices Z. The dual conditions are then (By)_j + <F_j, Z> = c_j. For a variable
// that is an entry of a matrix this equation defines that entry of Z, and for any other variable it is a row of the
// dual.
#include "methods/interior/dualization.hpp"

#include <cmath>

#include "model/cones/membership.hpp"
#include "model/program/edits.hpp"

namespace thw::interior {
namespace {

size_t multipliers_of_bounds(ConstVector lower, ConstVector upper) {
  size_t count = 0;
  for (size_t i = 0; i < lower.size(); ++i)
    count += (std::isfinite(lower[i]) ? 1 : 0) + (std::isfinite(upper[i]) && upper[i] != lower[i] ? 1 : 0);
  return count;
}

std::vector<size_t> first_matrix_multipliers(const Program& program) {
  std::vector<size_t> firsts{program.cone_multipliers().end};
  for (const MatrixInequality& inequality : program.matrix_inequalities)
    firsts.push_back(firsts.back() + inequality.order * inequality.order);
  return firsts;
}

}  // namespace

std::optional<Dualization> Dualization::of(const Program& program, bool objective) {
  size_t entries = 0;
  for (const MatrixInequality& inequality : program.matrix_inequalities)
    entries += inequality.order * (inequality.order + 1) / 2;
  if (entries == 0 || entries > program.variables() || program.is_quadratic()) return std::nullopt;
  const size_t multipliers = multipliers_of_bounds(program.lower, program.upper) +
                             multipliers_of_bounds(program.row_lower, program.row_upper) + program.cone_offset.size();
  // The dual is chosen if it has at most two thirds as many variables as the matrices have entries.
  if (3 * multipliers > 2 * entries) return std::nullopt;
  Dualization dualization(program);
  if (!dualization.find_positions()) return std::nullopt;
  dualization.add_dual_constraints(transpose(dualization.add_dual_variables(), program.variables()), objective);
  return dualization;
}

// Returns whether each entry of each matrix has exactly one variable, which is in no other entry.
bool Dualization::find_positions() {
  for (size_t k = 0; k < program_->matrix_inequalities.size(); ++k) {
    const MatrixInequality& inequality = program_->matrix_inequalities[k];
    std::vector<int> variable_at(inequality.order * (inequality.order + 1) / 2, -1);
    const auto slot = [&](const MatrixEntry& entry) -> int& {
      return variable_at[size_t{1} * entry.col * (entry.col + 1) / 2 + entry.row];
    };
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable == MatrixEntry::kConstant) continue;
      if (positions_[entry.variable].inequality >= 0 || std::exchange(slot(entry), entry.variable) >= 0) return false;
      positions_[entry.variable] = {static_cast<int>(k), entry.row, entry.col, entry.value};
    }
    if (std::find(variable_at.begin(), variable_at.end(), -1) != variable_at.end()) return false;
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable == MatrixEntry::kConstant) positions_[slot(entry)].constant = entry.value;
    }
  }
  return true;
}

// Returns B by its columns.
Compressed Dualization::add_dual_variables() {
  const Program& program = *program_;
  Compressed columns;
  const auto add = [&](int64_t multiplier, const Compressed* rows, size_t index, double cost, double low, double high) {
    add_variable(dual_, cost, low, high);
    multiplier_of_.push_back(multiplier);
    const Range entries = rows != nullptr ? rows->line(index) : Range{0, 1};
    for (size_t k = entries.begin; k < entries.end; ++k)
      rows != nullptr ? columns.add(rows->indices[k], rows->values[k]) : columns.add(index, 1);
    columns.end_line();
  };
  for (size_t i = 0; i < program.cone_offset.size(); ++i) {
    add(static_cast<int64_t>(program.rows() + i), &program.cone_matrix, i, program.cone_offset[i], -kInfinity,
        kInfinity);
    dual_.cone_matrix.add(i, 1);
    dual_.cone_matrix.end_line();
  }
  dual_.cone_offset.resize(program.cone_offset.size());
  for (const auto& [kind, rows, exponent] : program.cones) dual_.cones.push_back({dual_of(kind), rows, exponent});
  const auto add_bounds = [&](int64_t multiplier, const Compressed* rows, size_t index, double lower, double upper) {
    if (std::isfinite(lower)) add(multiplier, rows, index, -lower, lower == upper ? -kInfinity : 0, kInfinity);
    if (std::isfinite(upper) && upper != lower) add(multiplier, rows, index, -upper, -kInfinity, 0);
  };
  for (size_t i = 0; i < program.rows(); ++i)
    add_bounds(static_cast<int64_t>(i), &program.matrix, i, program.row_lower[i], program.row_upper[i]);
  for (size_t j = 0; j < program.variables(); ++j) add_bounds(-1, nullptr, j, program.lower[j], program.upper[j]);
  return columns;
}

void Dualization::add_dual_constraints(const Compressed& by_variable, bool objective) {
  const Program& program = *program_;
  const double sense = objective ? program.sense() : 0;
  dual_.constant = -sense * program.constant;
  for (const MatrixInequality& inequality : program.matrix_inequalities)
    dual_.matrix_inequalities.push_back({inequality.order, {}});
  for (size_t j = 0; j < program.variables(); ++j) {
    const double cost = sense * program.cost[j];
    const auto variables = by_variable.line(j).of(std::span(by_variable.indices));
    const ConstVector values = by_variable.values_of(j);
    const auto& [inequality, row, col, value, constant] = positions_[j];
    if (inequality < 0) {
      add_row(dual_, 0, 0, std::vector<int64_t>(variables.begin(), variables.end()), values);
      dual_.row_lower.back() = dual_.row_upper.back() = cost;
      continue;
    }
    std::vector<MatrixEntry>& entries = dual_.matrix_inequalities[inequality].entries;
    const double factor = 1 / (row == col ? value : 2 * value);
    if (cost != 0) entries.push_back({MatrixEntry::kConstant, row, col, factor * cost});
    dual_.constant += constant / value * cost;
    for (size_t k = 0; k < values.size(); ++k) {
      entries.push_back({variables[k], row, col, -factor * values[k]});
      dual_.cost[variables[k]] -= constant / value * values[k];
    }
  }
  for (MatrixInequality& inequality : dual_.matrix_inequalities) {
    std::sort(inequality.entries.begin(), inequality.entries.end(), [](const MatrixEntry& a, const MatrixEntry& b) {
      return std::tie(a.variable, a.col, a.row) < std::tie(b.variable, b.col, b.row);
    });
  }
}

CandidateSolution Dualization::primal_candidate(const CandidateSolution& of_dual, bool as_ray) const {
  const Program& program = *program_;
  const double sense = as_ray ? 1 : program.sense();
  const double constants = as_ray ? 0 : 1;
  CandidateSolution candidate{.multipliers = std::vector<double>(program.multiplier_count())};
  const std::vector<size_t> dual_firsts = first_matrix_multipliers(dual_);
  size_t next_row = 0;
  for (const auto& [inequality, row, col, value, constant] : positions_) {
    if (inequality < 0) {
      candidate.x.push_back(-of_dual.multipliers[next_row++]);
      continue;
    }
    const size_t place = dual_firsts[inequality] + col * program.matrix_inequalities[inequality].order + row;
    candidate.x.push_back((of_dual.multipliers[place] - constants * constant) / value);
  }
  for (size_t k = 0; k < multiplier_of_.size(); ++k) {
    if (multiplier_of_[k] >= 0) candidate.multipliers[multiplier_of_[k]] += sense * of_dual.x[k];
  }
  const std::vector<size_t> firsts = first_matrix_multipliers(program);
  for (size_t k = 0; k < dual_.matrix_inequalities.size(); ++k) {
    const auto& [order, entries] = dual_.matrix_inequalities[k];
    double* const z = &candidate.multipliers[firsts[k]];
    for (const auto& [variable, row, col, value] : entries) {
      z[col * order + row] += sense * value * (variable == MatrixEntry::kConstant ? constants : of_dual.x[variable]);
      z[row * order + col] = z[col * order + row];
    }
  }
  return candidate;
}

}  // namespace thw::interior
