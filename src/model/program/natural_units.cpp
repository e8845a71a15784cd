#include "model/program/natural_units.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "model/program/lines.hpp"

namespace thw {
namespace {

// Curtis and Reid report that ten steps of conjugate gradients suffice. An error of half a binary digit is small
// enough.
constexpr int kMostSteps = 20;
constexpr double kAccuracy = 0.5;
// The square of a unit, and the product of two, must not overflow.
constexpr double kLargestExponent = 400;

// The bits of a double, read as an integer, are its binary logarithm to within 0.09.
double logarithm(double value) { return static_cast<double>(std::bit_cast<int64_t>(std::abs(value))) * 0x1p-52 - 1023; }

double power_of_two(double exponent) {
  const auto rounded =
      static_cast<int64_t>(std::floor(std::clamp(exponent, -kLargestExponent, kLargestExponent) + 0.5));
  return std::bit_cast<double>((rounded + 1023) << 52);
}

double median(std::vector<double>& values) {
  const auto middle = values.begin() + static_cast<ptrdiff_t>((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// Returns the logarithms of all coefficients, with one line for each group that shares a unit: a row, a cone, a matrix
// inequality, the costs, and the square roots of the diagonal of Q. A variable may occur more than once in a group.
Compressed logarithms_by_groups(const Program& program, ConstVector diagonal) {
  Compressed groups = program.matrix;
  const Compressed& cones = program.cone_matrix;
  for (const Cone& cone : program.cones) {
    for (int64_t k = cones.starts[cone.rows.begin]; k < cones.starts[cone.rows.end]; ++k)
      groups.add(cones.indices[k], cones.values[k]);
    groups.end_line();
  }
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    int32_t last = MatrixEntry::kConstant;
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable == MatrixEntry::kConstant) continue;
      if (entry.variable != last) groups.add(entry.variable, 0);
      groups.values.back() = std::max(groups.values.back(), std::abs(entry.value));
      last = entry.variable;
    }
    groups.end_line();
  }
  // The cost of a variable with curvature changes when the variable is shifted, so it says nothing about its unit.
  for (size_t j = 0; j < diagonal.size(); ++j) {
    if (program.cost[j] != 0 && diagonal[j] == 0) groups.add(j, program.cost[j]);
  }
  groups.end_line();
  for (size_t j = 0; j < diagonal.size(); ++j) {
    if (diagonal[j] != 0) groups.add(j, std::sqrt(std::abs(diagonal[j])));
  }
  groups.end_line();
  for (double& value : groups.values) value = logarithm(value);
  return groups;
}

// The best exponent for a group is the mean of its logarithms plus the exponents of their variables.
double exponent_of_group(const Compressed& groups, size_t i, ConstVector exponents) {
  const Range group = groups.line(i);
  double sum = 0;
  for (size_t k = group.begin; k < group.end; ++k) sum += groups.values[k] + exponents[groups.indices[k]];
  return group.size() == 0 ? 0 : sum / static_cast<double>(group.size());
}

// Runs conjugate gradients on the normal equations, from which the exponents of the groups are eliminated. The
// preconditioner is the number of entries of each variable.
std::vector<double> fit_exponents(const Compressed& groups, size_t n) {
  std::vector<double> exponents(n), residual(n), weights(n), direction(n), product(n);
  for (size_t i = 0; i < groups.lines(); ++i) {
    const double mean = exponent_of_group(groups, i, exponents);
    for (int64_t k = groups.starts[i]; k < groups.starts[i + 1]; ++k) {
      residual[groups.indices[k]] += mean - groups.values[k];
      weights[groups.indices[k]] += 1;
    }
  }
  for (double& weight : weights) weight = 1 / std::max(1.0, weight);
  double previous = kInfinity;
  for (int step = 0; step < kMostSteps; ++step) {
    double square = 0;
    double worst = 0;
    for (size_t j = 0; j < n; ++j) {
      square += residual[j] * residual[j] * weights[j];
      worst = std::max(worst, std::abs(residual[j]) * weights[j]);
    }
    if (worst <= kAccuracy) break;
    for (size_t j = 0; j < n; ++j) direction[j] = residual[j] * weights[j] + square / previous * direction[j];
    previous = square;
    for (size_t j = 0; j < n; ++j) product[j] = direction[j] / weights[j];
    for (size_t i = 0; i < groups.lines(); ++i) {
      const Range group = groups.line(i);
      double mean = 0;
      for (size_t k = group.begin; k < group.end; ++k) mean += direction[groups.indices[k]];
      mean /= static_cast<double>(std::max<size_t>(1, group.size()));
      for (size_t k = group.begin; k < group.end; ++k) product[groups.indices[k]] -= mean;
    }
    const double curvature = std::inner_product(direction.begin(), direction.end(), product.begin(), 0.0);
    if (!(curvature > 0)) break;
    for (size_t j = 0; j < n; ++j) {
      exponents[j] += square / curvature * direction[j];
      residual[j] -= square / curvature * product[j];
    }
  }
  return exponents;
}

// Returns for each variable the first variable of its connected component, by union-find with path halving.
std::vector<int32_t> components_of(const Compressed& groups, size_t n) {
  std::vector<int32_t> parent(n);
  std::iota(parent.begin(), parent.end(), 0);
  const auto find = [&](int32_t j) {
    while (parent[j] != j) j = parent[j] = parent[parent[j]];
    return j;
  };
  for (size_t i = 0; i < groups.lines(); ++i) {
    const Range group = groups.line(i);
    if (group.size() == 0) continue;
    int32_t root = find(groups.indices[group.begin]);
    for (size_t k = group.begin + 1; k < group.end; ++k) {
      const int32_t other = find(groups.indices[k]);
      parent[std::max(root, other)] = std::min(root, other);
      root = std::min(root, other);
    }
  }
  for (size_t j = 0; j < n; ++j) parent[j] = parent[parent[j]];
  return parent;
}

// Returns the width of an interval, which no shift changes, or else the size of its one finite end.
double size_of_interval(double lower, double upper) {
  if (std::isfinite(lower) && std::isfinite(upper) && lower < upper) return upper - lower;
  return std::isfinite(lower) ? std::abs(lower) : std::isfinite(upper) ? std::abs(upper) : 0;
}

// Returns the size of the constant part of each group that is a constraint.
std::vector<double> sizes_of_constants(const Program& program) {
  std::vector<double> sizes(program.rows());
  for (size_t i = 0; i < program.rows(); ++i) sizes[i] = size_of_interval(program.row_lower[i], program.row_upper[i]);
  for (const Cone& cone : program.cones) {
    sizes.push_back(0);
    for (const double offset : cone.rows.of(ConstVector(program.cone_offset)))
      sizes.back() = std::max(sizes.back(), std::abs(offset));
  }
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    sizes.push_back(0);
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable == MatrixEntry::kConstant) sizes.back() = std::max(sizes.back(), std::abs(entry.value));
    }
  }
  return sizes;
}

// Adds to the exponents of each component its common factor, and returns the exponent of NaturalUnits::data_size.
double choose_common_factors(const Program& program, const Compressed& groups, ConstVector diagonal, Vector exponents) {
  const size_t n = exponents.size();
  const std::vector<int32_t> component = components_of(groups, n);
  // A proposal is a component, with the exponent of the factor that would bring one of its data to 1.
  std::vector<std::pair<int32_t, double>> proposals;
  const auto propose = [&](size_t variable, double datum, double exponent) {
    if (datum != 0 && std::isfinite(datum)) proposals.emplace_back(component[variable], logarithm(datum) - exponent);
  };
  std::vector<double> factor(n), count(n);
  for (size_t j = 0; j < n; ++j) {
    propose(j, size_of_interval(program.lower[j], program.upper[j]), exponents[j]);
    if (diagonal[j] != 0) propose(j, program.cost[j] / diagonal[j], exponents[j]);
    count[component[j]] += 1;
    factor[component[j]] += (-exponents[j] - factor[component[j]]) / count[component[j]];
  }
  const std::vector<double> constants = sizes_of_constants(program);
  for (size_t i = 0; i < constants.size(); ++i) {
    if (constants[i] != 0 && groups.line(i).size() > 0)
      propose(groups.indices[groups.starts[i]], constants[i], exponent_of_group(groups, i, exponents));
  }
  const auto by_component = [](const auto& a, const auto& b) { return a.first < b.first; };
  if (!std::ranges::is_sorted(proposals, by_component)) std::sort(proposals.begin(), proposals.end(), by_component);
  std::vector<double> group, sizes;
  for (size_t k = 0; k < proposals.size(); ++k) {
    group.push_back(proposals[k].second);
    if (k + 1 < proposals.size() && proposals[k + 1].first == proposals[k].first) continue;
    double& chosen = factor[proposals[k].first];
    const double proposed = median(group);
    chosen = std::min(chosen, proposed);
    sizes.insert(sizes.end(), group.size(), proposed - chosen);
    group.clear();
  }
  for (size_t j = 0; j < n; ++j) exponents[j] += factor[component[j]];
  return sizes.empty() ? 0 : median(sizes);
}

}  // namespace

std::vector<double> diagonal_of_quadratic(const Program& program) {
  std::vector<double> diagonal(program.variables());
  for (size_t j = 0; program.is_quadratic() && j < diagonal.size(); ++j) {
    if (const std::optional<size_t> k = program.quadratic.find(j, j)) diagonal[j] = program.quadratic.values[*k];
  }
  return diagonal;
}

NaturalUnits users_units(const Program& program) {
  return {std::vector(program.variables(), 1.0), std::vector(program.rows(), 1.0),
          std::vector(program.cones.size(), 1.0), std::vector(program.matrix_inequalities.size(), 1.0)};
}

NaturalUnits natural_units(const Program& program) {
  std::vector<double> diagonal = diagonal_of_quadratic(program);
  // In a convex program an entry of the wrong sign is a rounding error.
  for (double& entry : diagonal) entry = program.sense() * entry > 0 ? entry : 0;
  const Compressed groups = logarithms_by_groups(program, diagonal);
  std::vector<double> exponents = fit_exponents(groups, program.variables());
  NaturalUnits units;
  units.data_size = power_of_two(choose_common_factors(program, groups, diagonal, exponents));
  for (const double exponent : exponents) units.variables.push_back(power_of_two(exponent));
  size_t line = 0;
  const auto take = [&](size_t count) {
    std::vector<double> taken(count);
    for (double& unit : taken) unit = power_of_two(exponent_of_group(groups, line++, exponents));
    return taken;
  };
  units.rows = take(program.rows());
  units.cones = take(program.cones.size());
  units.matrices = take(program.matrix_inequalities.size());
  const bool has_cost = groups.line(line).size() > 0;
  const std::vector<double> objective = take(2);
  units.cost = has_cost ? objective[0] : 0;
  units.curvature = groups.line(line - 1).size() > 0 ? objective[1] * objective[1] : 0;
  return units;
}

}  // namespace thw
