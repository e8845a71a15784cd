#include "engine/linear/proofs.hpp"

#include <cmath>

#include "engine/linear/conic_proofs.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

using enum Place;
using kernels::CompensatedSum;

// A reduced cost below this fraction of its terms is only the error of solving for the multipliers.
constexpr double kNegligibleDual = 1e-12;

// Returns how far a sum lies outside an interval, beyond what rounding explains.
double bound_violation(const CompensatedSum& sum, double terms, double lower, double upper) {
  if (!std::isfinite(sum.rounded())) return kInfinity;
  const double below = std::isfinite(lower) ? -sum.minus(lower) : 0;
  const double above = std::isfinite(upper) ? sum.minus(upper) : 0;
  return std::max(0.0, std::max(below, above) - kRelativeRounding * terms);
}

}  // namespace

struct ProgramCheck::Evaluation {
  // These are Ax and Qx.
  Products rows;
  Products curvature;
};

struct ProgramCheck::DualScales {
  // The reduced cost of each variable is measured relative to this, plus the terms that the multipliers contribute.
  std::vector<double> costs;
  double objective;
};

ProgramCheck::ProgramCheck(const Program& program, double tolerance, Units kind_of_units)
    : program_(program),
      units_(kind_of_units == Units::kNatural ? natural_units(program) : users_units(program)),
      diagonal_(diagonal_of_quadratic(program)),
      tolerance_(std::max(tolerance, kEpsilon)) {}

ProgramCheck::Evaluation ProgramCheck::evaluate(ConstVector x) const {
  return {multiply(program_.matrix, x, program_.rows()), multiply(program_.quadratic, x, x.size())};
}

Feasibility ProgramCheck::linear_feasibility(ConstVector x, const Evaluation& at) const {
  Violation primal;
  CompensatedSum objective(program_.constant);
  for (size_t j = 0; j < x.size(); ++j) {
    const double violation =
        bound_violation(CompensatedSum(x[j]), std::abs(x[j]), program_.lower[j], program_.upper[j]);
    primal.raise(violation / relaxed_unit(constraint_unit(1, units_.variables[j]), 2 * std::abs(x[j]), tolerance_),
                 kVariable, j);
    if (x[j] == 0) continue;
    objective.add_product(program_.cost[j], x[j]);
    if (program_.is_quadratic()) objective.add_multiple(at.curvature.sums[j], x[j] / 2);
  }
  for (size_t i = 0; i < program_.rows(); ++i) {
    const double violation =
        bound_violation(at.rows.sums[i], at.rows.sizes[i], program_.row_lower[i], program_.row_upper[i]);
    primal.raise(
        violation / relaxed_unit(constraint_unit(at.rows.largest[i], units_.rows[i]), 2 * at.rows.sizes[i], tolerance_),
        kRow, i);
  }
  return {objective.rounded(), primal, at.rows.values()};
}

Feasibility ProgramCheck::feasibility(ConstVector x) const {
  Feasibility result = linear_feasibility(x, evaluate(x));
  examine_cones(program_, x, units_, tolerance_, {}, result.primal);
  return result;
}

// Returns how many natural units the variables can be seen to range over. That is the largest distance to a nearest
// bound, which no shift of the variables changes.
double ProgramCheck::extent(ConstVector x, ConstVector activities) const {
  double largest = 1;
  const auto note = [&](double value, double lower, double upper, double unit) {
    const double slack = std::min(value - lower, upper - value);
    if (slack < kInfinity) largest = std::max(largest, slack / unit);
  };
  for (size_t j = 0; j < x.size(); ++j) note(x[j], program_.lower[j], program_.upper[j], units_.variables[j]);
  for (size_t i = 0; i < activities.size(); ++i)
    note(activities[i], program_.row_lower[i], program_.row_upper[i], units_.rows[i]);
  if (program_.is_conic()) largest = std::max(largest, conic_extent(program_, x, units_));
  return largest;
}

ProgramCheck::DualScales ProgramCheck::dual_scales(ConstVector x, const Evaluation& at,
                                                   const Feasibility& point) const {
  const size_t n = x.size();
  double largest_cost = kernels::max_norm(program_.cost);
  for (size_t j = 0; j < n; ++j) {
    largest_cost =
        std::max({largest_cost, std::abs(at.curvature.value(j)), std::abs(diagonal_[j]) * units_.variables[j]});
  }
  DualScales scales{std::vector(n, at_most_one(largest_cost)), 1 + std::abs(point.objective)};
  // The user's units include no unit for the objective.
  if (units_.cost + units_.curvature == 0) {
    for (size_t j = 0; j < n; ++j) scales.costs[j] += std::abs(program_.cost[j]) + at.curvature.sizes[j];
    return scales;
  }
  const double seen = extent(x, point.activities);
  // A distant bound that plays no part must not loosen the dual residuals, so the data have to support the range.
  const double range = std::min(seen, units_.data_size);
  // `typical` is the change of the objective when a typical variable crosses its range, and `total` is the sum of that
  // change over all variables.
  const double typical = (units_.cost + units_.curvature * range) * range;
  double total = 0;
  for (size_t j = 0; j < n; ++j) {
    const double step = units_.variables[j] * range;
    const double slope = std::abs(at.curvature.sums[j].minus(-program_.cost[j]));
    const double curvature_term = std::abs(diagonal_[j]) * step;
    scales.costs[j] = std::min(scales.costs[j], kUnitSlack * typical / step) +
                      std::min(std::abs(program_.cost[j]) + at.curvature.sizes[j], slope + kUnitSlack * curvature_term);
    total += (slope * seen / range + curvature_term) * step;
  }
  scales.objective = std::min(1.0, kUnitSlack * typical) + std::min(std::abs(point.objective), kUnitSlack * total);
  return scales;
}

Optimality ProgramCheck::optimality(ConstVector x, ConstVector multipliers) const {
  const Evaluation at = evaluate(x);
  const Products columns = weighted_columns(program_, multipliers);
  Optimality result{linear_feasibility(x, at)};
  DualScales scales = dual_scales(x, at, result);
  // The dual residuals add this to the difference between the primal and the dual objective.
  double residual_gap = 0;
  // `relative` is the size of the dual value relative to its terms, and `terms` is the size of the terms of the primal
  // value.
  const auto examine = [&](Place place, size_t index, double dual, double relative, double value, double terms) {
    if (relative <= kNegligibleDual) return;
    const double lower = (place == kRow ? program_.row_lower : program_.lower)[index];
    const double upper = (place == kRow ? program_.row_upper : program_.upper)[index];
    const double bound = active_bound(program_.sense() * dual, lower, upper);
    if (std::isfinite(bound) && std::isfinite(dual)) {
      result.gap += std::abs(dual) * std::max(0.0, std::abs(value - bound) - kRelativeRounding * terms);
      return;
    }
    result.dual.raise(std::isfinite(dual) ? relative : kInfinity, place, index);
    residual_gap += dual * (value - (std::isfinite(lower) ? lower : std::isfinite(upper) ? upper : 0));
  };
  result.reduced_costs.resize(x.size());
  for (size_t j = 0; j < x.size(); ++j) {
    CompensatedSum sum = at.curvature.sums[j];
    sum.add_multiple(columns.sums[j], -1);
    const double reduced = result.reduced_costs[j] = sum.minus(-program_.cost[j]);
    const double rounding = kRelativeRounding * (std::abs(program_.cost[j]) + at.curvature.sizes[j] + columns.sizes[j]);
    scales.costs[j] += columns.sizes[j];
    examine(kVariable, j, reduced, (std::abs(reduced) - rounding) / scales.costs[j], x[j], std::abs(x[j]));
  }
  for (size_t i = 0; i < program_.rows(); ++i) {
    // The size of a multiplier is the most that dropping it would change a reduced cost, relative to the terms of that
    // cost.
    double relative = 0;
    const Compressed& matrix = program_.matrix;
    for (int64_t k = matrix.starts[i]; multipliers[i] != 0 && k < matrix.starts[i + 1]; ++k)
      relative = std::max(relative, std::abs(multipliers[i] * matrix.values[k]) / scales.costs[matrix.indices[k]]);
    examine(kRow, i, multipliers[i], std::isfinite(multipliers[i]) ? relative : kInfinity, result.activities[i],
            at.rows.sizes[i]);
  }
  result.gap += std::abs(residual_gap);
  if (program_.is_conic()) {
    const std::vector<double> distances = examine_dual_cones(program_, multipliers, scales.costs, result.dual);
    result.gap += examine_cones(program_, x, units_, tolerance_, {multipliers, distances}, result.primal);
  }
  result.objective_scale = scales.objective;
  result.gap = std::isfinite(result.objective + result.gap) ? result.gap / scales.objective : kInfinity;
  return result;
}

}  // namespace thw
