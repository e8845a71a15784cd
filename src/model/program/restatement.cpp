#include "model/program/restatement.hpp"

#include <cmath>
#include <map>

#include "kernels/compensated.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

using kernels::CompensatedSum;

// The tolerances of the methods are absolute for small values, so they say nothing about an objective below this size.
constexpr double kSmallObjective = 0x1p-10;
// An objective below this size is by itself a reason to restate the program.
constexpr double kTinyObjective = kSmallObjective / 16;
// A cone is out of balance if its two bounding rows differ by the square of this.
constexpr double kLeastImbalance = 16;

double power_of_two_near(double value) { return std::ldexp(1.0, std::ilogb(value)); }

bool is_extreme(double unit, double ordinary_range) { return unit > ordinary_range || unit * ordinary_range < 1; }

// Returns how much the objective changes when a variable moves by its unit, which is 0 without an objective.
double typical_change(const NaturalUnits& units) { return units.cost + units.curvature; }

CompensatedSum row_times(const Compressed& matrix, size_t i, ConstVector x, double first) {
  CompensatedSum sum(first);
  for_entries(matrix, i, [&](size_t j, double value) { sum.add_product(value, x[j]); });
  return sum;
}

void scale_row(Compressed& matrix, size_t i, ConstVector column_units, double divisor) {
  for (int64_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
    matrix.values[k] *= (column_units.empty() ? 1 : column_units[matrix.indices[k]]) / divisor;
}

// Returns 1 or -1 if row `first` is not empty and the next row is that multiple of it, and otherwise 0.
double common_sign(const Compressed& matrix, size_t first) {
  const Range a = matrix.line(first);
  const Range b = matrix.line(first + 1);
  if (a.size() == 0 || a.size() != b.size()) return 0;
  const double sign = matrix.values[a.begin] == matrix.values[b.begin] ? 1 : -1;
  for (size_t k = 0; k < a.size(); ++k) {
    if (matrix.indices[a.begin + k] != matrix.indices[b.begin + k] ||
        matrix.values[a.begin + k] != sign * matrix.values[b.begin + k])
      return 0;
  }
  return sign;
}

}  // namespace

Restatement::Restatement(const Program& program, std::vector<double> origin, double ordinary_range)
    : users_(program), restated_(program), origin_(std::move(origin)) {
  shift();
  balance_cones();
  rescale(ordinary_range);
}

void Restatement::shift() {
  Program& p = restated_;
  for (size_t j = 0; j < p.variables(); ++j) {
    p.lower[j] -= origin_[j];
    p.upper[j] -= origin_[j];
  }
  for (size_t i = 0; i < p.rows(); ++i) {
    const CompensatedSum activity = row_times(p.matrix, i, origin_, 0);
    for (double* bound : {&p.row_lower[i], &p.row_upper[i]}) {
      if (std::isfinite(*bound)) *bound = 0 - activity.minus(*bound);
    }
  }
  for (size_t i = 0; i < p.cone_offset.size(); ++i)
    p.cone_offset[i] = row_times(p.cone_matrix, i, origin_, p.cone_offset[i]).rounded();
  shift_matrix_inequalities();
  shift_objective();
}

void Restatement::shift_objective() {
  Program& p = restated_;
  CompensatedSum objective(std::exchange(p.constant, 0));
  for (size_t j = 0; j < p.variables(); ++j) {
    objective.add_product(p.cost[j], origin_[j]);
    if (!p.is_quadratic()) continue;
    const CompensatedSum curvature = row_times(p.quadratic, j, origin_, 0);
    objective.add_multiple(curvature, origin_[j] / 2);
    p.cost[j] = curvature.minus(-p.cost[j]);
  }
  objective_at_origin_ = objective.rounded();
}

void Restatement::shift_matrix_inequalities() {
  for (MatrixInequality& inequality : restated_.matrix_inequalities) {
    std::map<std::pair<int32_t, int32_t>, CompensatedSum> constants;
    for (const MatrixEntry& entry : inequality.entries) {
      const double factor = entry.variable == MatrixEntry::kConstant ? 1 : origin_[entry.variable];
      if (factor != 0) constants.try_emplace({entry.col, entry.row}, 0).first->second.add_product(entry.value, factor);
    }
    std::vector<MatrixEntry> entries;
    for (const auto& [place, sum] : constants) {
      if (sum.rounded() != 0) entries.push_back({MatrixEntry::kConstant, place.second, place.first, sum.rounded()});
    }
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable != MatrixEntry::kConstant) entries.push_back(entry);
    }
    inequality.entries = std::move(entries);
  }
}

// In a cone p q >= |r|^2 with a constant q, both p and q are brought to the size that r has at the origin. Otherwise q
// would be lost in the rounding of a large p, as happens where a variable bounds a sum of squares.
std::optional<Restatement::ConeBalance> Restatement::balance_for(const Program& users, const Cone& cone,
                                                                 ConstVector offset, double least) {
  const Compressed& matrix = users.cone_matrix;
  const size_t i = cone.rows.begin;
  if (cone.rows.size() < 3) return {};
  const double sign = cone.kind == ConeKind::kSecondOrder ? common_sign(matrix, i) : 0;
  const bool first_is_constant = matrix.line(i).size() == 0;
  const bool is_rotated = cone.kind == ConeKind::kRotated && (first_is_constant || matrix.line(i + 1).size() == 0);
  if (sign == 0 && !is_rotated) return {};
  const double q = is_rotated && !first_is_constant ? users.cone_offset[i + 1]
                                                    : users.cone_offset[i] - sign * users.cone_offset[i + 1];
  double length = 0;
  for (size_t k = i + 2; k < cone.rows.end; ++k) length = std::hypot(length, offset[k]);
  if (!(q > 0 && length > least * q && length < kInfinity)) return {};
  return ConeBalance{i, sign, power_of_two_near(first_is_constant ? q / length : length / q)};
}

bool Restatement::has_unbalanced_cone(const Program& program, double least) {
  return std::ranges::any_of(program.cones, [&](const Cone& cone) {
    return balance_for(program, cone, program.cone_offset, least).has_value();
  });
}

void Restatement::balance_cones() {
  Compressed& matrix = restated_.cone_matrix;
  std::vector<double>& offset = restated_.cone_offset;
  for (const Cone& cone : restated_.cones) {
    const std::optional<ConeBalance> balance = balance_for(users_, cone, offset, kLeastImbalance);
    if (!balance) continue;
    const auto [i, sign, factor] = *balance;
    const bool is_rotated = sign == 0;
    const double q = users_.cone_offset[i] - sign * users_.cone_offset[i + 1];
    balances_.push_back(*balance);
    scale_row(matrix, i, {}, factor);
    scale_row(matrix, i + 1, {}, is_rotated ? 1 / factor : factor);
    if (is_rotated) {
      offset[i] /= factor;
      offset[i + 1] *= factor;
    } else {
      const double p = (offset[i] + sign * offset[i + 1]) / factor;
      offset[i] = (p + q * factor) / 2;
      offset[i + 1] = sign * (p - q * factor) / 2;
    }
  }
}

void Restatement::rescale(double ordinary_range) {
  Program& p = restated_;
  units_ = natural_units(p);
  // Balancing gives a cone the size of its constants, so the units of the variables must follow the size of the data.
  const double common = balances_.empty() ? 1 : units_.data_size;
  for (std::vector<double>* units : {&units_.variables, &units_.rows, &units_.cones, &units_.matrices}) {
    for (double& unit : *units) unit = is_extreme(unit * common, ordinary_range) ? unit * common : 1;
  }
  if (const double change = (units_.cost + units_.curvature * common) * common;
      change > 0 && (change < kSmallObjective || is_extreme(change, ordinary_range)))
    objective_unit_ = power_of_two_near(change);
  for (size_t j = 0; j < p.variables(); ++j) {
    if (!p.integer.empty() && p.integer[j] != 0) units_.variables[j] = 1;
  }
  const ConstVector columns = units_.variables;
  for (size_t j = 0; j < p.variables(); ++j) {
    p.lower[j] /= columns[j];
    p.upper[j] /= columns[j];
    p.cost[j] *= columns[j] / objective_unit_;
    if (p.is_quadratic()) scale_row(p.quadratic, j, columns, objective_unit_ / columns[j]);
  }
  for (size_t i = 0; i < p.rows(); ++i) {
    scale_row(p.matrix, i, columns, units_.rows[i]);
    p.row_lower[i] /= units_.rows[i];
    p.row_upper[i] /= units_.rows[i];
  }
  for (size_t k = 0; k < p.cones.size(); ++k) {
    for (size_t i = p.cones[k].rows.begin; i < p.cones[k].rows.end; ++i) {
      scale_row(p.cone_matrix, i, columns, units_.cones[k]);
      p.cone_offset[i] /= units_.cones[k];
    }
  }
  for (size_t k = 0; k < p.matrix_inequalities.size(); ++k) {
    for (MatrixEntry& entry : p.matrix_inequalities[k].entries)
      entry.value *= (entry.variable == MatrixEntry::kConstant ? 1 : columns[entry.variable]) / units_.matrices[k];
  }
}

std::vector<double> Restatement::users_direction(ConstVector direction) const {
  std::vector<double> users(origin_.size());
  for (size_t j = 0; j < users.size(); ++j) users[j] = direction[j] * units_.variables[j];
  return users;
}

// A variable at a bound is mapped to the user's bound exactly, whatever the rounding of the shift.
std::vector<double> Restatement::users_point(ConstVector point) const {
  std::vector<double> x = users_direction(point);
  for (size_t j = 0; j < x.size(); ++j) {
    x[j] = point[j] == restated_.lower[j]   ? users_.lower[j]
           : point[j] == restated_.upper[j] ? users_.upper[j]
                                            : x[j] + origin_[j];
  }
  return x;
}

std::vector<double> Restatement::restated_point(ConstVector x) const {
  std::vector<double> point(x.size());
  for (size_t j = 0; j < x.size(); ++j) point[j] = (x[j] - origin_[j]) / units_.variables[j];
  return point;
}

std::vector<double> Restatement::users_multipliers(ConstVector multipliers) const {
  std::vector<double> y(multipliers.begin(), multipliers.end());
  size_t next = 0;
  const auto convert = [&](size_t count, double unit) {
    for (const size_t end = next + count; next < end; ++next) y[next] *= objective_unit_ / unit;
  };
  for (const double unit : units_.rows) convert(1, unit);
  for (size_t k = 0; k < users_.cones.size(); ++k) convert(users_.cones[k].rows.size(), units_.cones[k]);
  for (size_t k = 0; k < users_.matrix_inequalities.size(); ++k)
    convert(users_.matrix_inequalities[k].order * users_.matrix_inequalities[k].order, units_.matrices[k]);
  for (const auto& [row, sign, factor] : balances_) {
    double* const z = &y[users_.rows() + row];
    const double of_p = (sign == 0 ? z[0] : (z[0] + sign * z[1]) / 2) / factor;
    const double of_q = (sign == 0 ? z[1] : (z[0] - sign * z[1]) / 2) * factor;
    z[0] = sign == 0 ? of_p : of_p + of_q;
    z[1] = sign == 0 ? of_q : sign * (of_p - of_q);
  }
  return y;
}

std::vector<double> far_corner(const Program& program, double least) {
  std::vector<double> corner(program.variables());
  for (size_t j = 0; j < corner.size(); ++j) {
    const double nearest = std::max(program.lower[j], std::min(0.0, program.upper[j]));
    if (std::abs(nearest) >= least) corner[j] = nearest;
  }
  return corner;
}

bool has_extreme_units(const NaturalUnits& units, double ordinary_range) {
  for (const std::vector<double>* all : {&units.variables, &units.rows, &units.cones, &units.matrices}) {
    if (std::ranges::any_of(*all, [&](double unit) { return is_extreme(unit, ordinary_range); })) return true;
  }
  return typical_change(units) > 0 && typical_change(units) < kTinyObjective;
}

}  // namespace thw
