#include "engine/linear/proofs.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/names.hpp"
#include "engine/linear/conic_proofs.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

using enum Place;

// A sum below this share of its terms is rounding error.
constexpr double kRounding = 1e-12;

double outside(double value, double lower, double upper) {
  return std::isfinite(value) ? std::max({lower - value, value - upper, 0.0}) : kInfinity;
}

// The bound that a positive or negative weight pushes against.
double pushed_bound(double weight, double lower, double upper) { return weight > 0 ? lower : upper; }

Products weighted_columns(const Program& program, ConstVector multipliers) {
  Products columns(program.variables());
  columns.add_transposed(program.matrix, multipliers);
  add_conic_columns(program, multipliers, columns);
  return columns;
}

Feasibility feasibility(const Program& program, ConstVector x, Products rows, const Products& curvature) {
  Violation primal;
  for (size_t j = 0; j < x.size(); ++j) {
    const double miss = outside(x[j], program.lower[j], program.upper[j]);
    primal.raise(miss < kInfinity ? miss / (1 + std::abs(x[j])) : miss, kVariable, j);
  }
  for (size_t i = 0; i < program.rows(); ++i) {
    const double miss = outside(rows.values[i], program.row_lower[i], program.row_upper[i]);
    primal.raise(miss < kInfinity ? miss / (at_most_one(rows.largest[i]) + rows.sizes[i]) : miss, kRow, i);
  }
  return {program.constant + kernels::dot(program.cost, x) + kernels::dot(curvature.values, x) / 2, primal,
          std::move(rows.values)};
}

}  // namespace

Feasibility check_feasibility(const Program& program, ConstVector x) {
  Feasibility result =
      feasibility(program, x, multiply(program.matrix, x, program.rows()), multiply(program.quadratic, x, x.size()));
  examine_cones(program, x, {}, result.primal);
  return result;
}

Optimality check_optimality(const Program& program, ConstVector x, ConstVector multipliers) {
  const Products rows = multiply(program.matrix, x, program.rows());
  const Products columns = weighted_columns(program, multipliers);
  const Products curvature = multiply(program.quadratic, x, x.size());
  Optimality result{feasibility(program, x, rows, curvature)};
  const double cost_unit = at_most_one(std::max(kernels::max_norm(program.cost), kernels::max_norm(curvature.values)));
  // `share` is the size of the dual value beside its terms, and `noise` the rounding error of the primal one.
  // What the dual residuals add to the difference of the two objectives.
  double leak = 0;
  const auto examine = [&](Place place, size_t index, double dual, double share, double value, double noise) {
    if (share <= kRounding) return;
    const double lower = (place == kRow ? program.row_lower : program.lower)[index];
    const double upper = (place == kRow ? program.row_upper : program.upper)[index];
    const double bound = pushed_bound(program.sense() * dual, lower, upper);
    if (std::isfinite(bound) && std::isfinite(dual)) {
      result.gap += std::abs(dual) * std::max(0.0, std::abs(value - bound) - noise);
      return;
    }
    result.dual.raise(std::isfinite(dual) ? share : kInfinity, place, index);
    leak += dual * (value - (std::isfinite(lower) ? lower : std::isfinite(upper) ? upper : 0));
  };
  result.reduced_costs.resize(x.size());
  for (size_t j = 0; j < x.size(); ++j) {
    const double reduced = result.reduced_costs[j] = program.cost[j] + curvature.values[j] - columns.values[j];
    const double terms = cost_unit + std::abs(program.cost[j]) + curvature.sizes[j] + columns.sizes[j];
    examine(kVariable, j, reduced, std::abs(reduced) / terms, x[j], 0);
  }
  for (size_t i = 0; i < program.rows(); ++i) {
    // A multiplier is as large as the most that dropping it would change a reduced cost, beside that cost's terms.
    double share = 0;
    for (int64_t k = program.matrix.starts[i]; multipliers[i] != 0 && k < program.matrix.starts[i + 1]; ++k) {
      const auto j = static_cast<size_t>(program.matrix.indices[k]);
      share = std::max(share, std::abs(multipliers[i] * program.matrix.values[k]) /
                                  (cost_unit + std::abs(program.cost[j]) + columns.sizes[j]));
    }
    examine(kRow, i, multipliers[i], std::isfinite(multipliers[i]) ? share : kInfinity, rows.values[i],
            16 * kEpsilon * rows.sizes[i]);
  }
  result.gap += std::abs(leak);
  if (program.is_conic()) {
    std::vector<double> column_terms(x.size());
    for (size_t j = 0; j < x.size(); ++j) column_terms[j] = cost_unit + std::abs(program.cost[j]) + columns.sizes[j];
    const std::vector<double> moves =
        examine_dual_cones(program, multipliers, program.sense(), column_terms, kInfinity, result.dual);
    result.gap += examine_cones(program, x, {multipliers, moves}, result.primal);
  }
  result.gap = std::isfinite(result.objective + result.gap) ? result.gap / (1 + std::abs(result.objective)) : kInfinity;
  return result;
}

Disproof check_farkas(const Program& program, ConstVector y) {
  Disproof proof;
  const double length = kernels::max_norm(y);
  if (!(length > 0)) return proof;
  const Products columns = weighted_columns(program, y);
  Gain gain = weighted_conic_bounds(program, y);
  examine_dual_cones(program, y, 1, {}, kDisproofFloor * length, proof.residual);
  for (size_t i = 0; i < program.rows(); ++i) {
    if (y[i] == 0) continue;
    const double bound = pushed_bound(y[i], program.row_lower[i], program.row_upper[i]);
    if (!std::isfinite(bound)) return {{kInfinity, kRow, i}, 0};
    gain.add(y[i], bound);
  }
  for (size_t j = 0; j < program.variables(); ++j) {
    const double weight = columns.values[j];
    if (weight == 0) continue;
    const double bound = pushed_bound(-weight, program.lower[j], program.upper[j]);
    if (std::isfinite(bound)) {
      gain.add(-weight * bound, columns.sizes[j] * std::abs(bound), columns.largest[j] * bound);
    } else {
      // The proof holds exactly for a column that differs by this share. The second term allows for rounding in y.
      proof.residual.raise(std::abs(weight) / (columns.sizes[j] + kDisproofFloor * length * columns.largest[j]),
                           kVariable, j);
    }
  }
  return {proof.residual, gain.margin(), gain.strength(length)};
}

Disproof check_ray(const Program& program, ConstVector ray) {
  Disproof proof;
  const double length = kernels::max_norm(ray);
  if (!(length > 0)) return proof;
  Gain gain;
  for (size_t j = 0; j < ray.size(); ++j) {
    if (ray[j] != 0 && std::isfinite(pushed_bound(-ray[j], program.lower[j], program.upper[j])))
      return {{kInfinity, kVariable, j}, 0};
    gain.add(ray[j], -program.sense() * program.cost[j]);
  }
  const auto share = [&](const Products& products, size_t i) {
    return products.values[i] == 0
               ? 0
               : std::abs(products.values[i]) / (products.sizes[i] + kDisproofFloor * length * products.largest[i]);
  };
  const Products rows = multiply(program.matrix, ray, program.rows());
  for (size_t i = 0; i < program.rows(); ++i) {
    if (std::isfinite(pushed_bound(-rows.values[i], program.row_lower[i], program.row_upper[i])))
      proof.residual.raise(share(rows, i), kRow, i);
  }
  const Products curvature = multiply(program.quadratic, ray, ray.size());
  for (size_t j = 0; j < ray.size(); ++j) proof.residual.raise(share(curvature, j), kVariable, j);
  examine_conic_ray(program, ray, proof.residual);
  return {proof.residual, gain.margin(), gain.strength(length)};
}

bool is_barred(const Program& program, bool farkas, size_t index, double entry) {
  return farkas ? !std::isfinite(pushed_bound(entry, program.row_lower[index], program.row_upper[index]))
                : std::isfinite(pushed_bound(-entry, program.lower[index], program.upper[index]));
}

Violation crossed_bounds(const Program& program) {
  Violation worst;
  const auto examine = [&](const std::vector<double>& lower, const std::vector<double>& upper, Place place) {
    for (size_t i = 0; i < lower.size(); ++i) {
      if (lower[i] > upper[i])
        worst.raise((lower[i] - upper[i]) / std::max(std::abs(lower[i]), std::abs(upper[i])), place, i);
    }
  };
  examine(program.lower, program.upper, kVariable);
  examine(program.row_lower, program.row_upper, kRow);
  return worst;
}

std::string describe_place(const Program& program, const Violation& violation) {
  if (violation.place == kCone) return fmt::format("cone {}", violation.index);
  if (violation.place == kMatrix) return fmt::format("matrix inequality {}", violation.index);
  const std::vector<std::string>& names = violation.place == kRow ? program.row_names : program.variable_names;
  const char* kind = violation.place == kRow ? "row" : "variable";
  if (names.empty() || names[violation.index].empty()) return fmt::format("{} {}", kind, violation.index);
  return fmt::format("{} '{}'", kind, excerpt(names[violation.index]));
}

}  // namespace thw
