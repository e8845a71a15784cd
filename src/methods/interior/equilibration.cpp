#include <algorithm>
#include <cmath>

#include "kernels/vector.hpp"
#include "methods/interior/conic_form.hpp"

namespace thw::interior {
namespace {

// The scale factors stay between these two, far from overflow.
constexpr double kMinScale = 1e-30;
constexpr double kMaxScale = 1e30;
// Ruiz's iteration takes at most this many passes. It ends sooner once every size is within a factor of 2 of 1.
constexpr int kRuizPasses = 6;

// This has one number for each variable, each row of the matrix and each row of the blocks.
struct Factors {
  explicit Factors(const ConicForm& form, double value)
      : columns(form.variables(), value),
        rows(form.matrix.lines(), value),
        block_rows(form.block_matrix.lines(), value) {}

  std::vector<double> columns;
  std::vector<double> rows;
  std::vector<double> block_rows;
};

void find_largest(const Compressed& matrix, ConstVector row_factors, ConstVector column_factors, Vector in_row,
                  Vector in_column) {
  for (size_t i = 0; i < matrix.lines(); ++i) {
    double largest = 0;
    for (int64_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      const int j = matrix.indices[k];
      const double size = std::abs(matrix.values[k]) * row_factors[i] * column_factors[j];
      largest = std::max(largest, size);
      in_column[j] = std::max(in_column[j], size);
    }
    in_row[i] = std::max(in_row[i], largest);
  }
}

void apply(ConstVector row_factors, ConstVector column_factors, double factor, Compressed& matrix) {
  matrix.for_each([&](int i, int j, int64_t k) { matrix.values[k] *= factor * row_factors[i] * column_factors[j]; });
}

Range block_rows(const ConicForm& form, const BlockShape& block) {
  return {block.slacks.begin - form.semidefinite.begin, block.slacks.end - form.semidefinite.begin};
}

void equalize_within_cones(const ConicForm& form, Factors& largest) {
  const auto equalize = [](Vector sizes) {
    std::fill(sizes.begin(), sizes.end(), *std::max_element(sizes.begin(), sizes.end()));
  };
  for (const Range cone : form.second_order_cones) equalize(cone.of(Vector(largest.rows)));
  for (size_t i = form.nonsymmetric.begin; i < form.nonsymmetric.end; i += 3) equalize({&largest.rows[i], 3});
  for (const BlockShape& block : form.blocks) equalize(block_rows(form, block).of(Vector(largest.block_rows)));
}

// Takes one step of Ruiz's iteration, and returns the largest factor by which a size differed from 1.
double divide_by_roots(ConstVector sizes, Vector factors) {
  double worst = 1;
  for (size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] == 0) continue;
    factors[i] = std::clamp(factors[i] / std::sqrt(sizes[i]), kMinScale, kMaxScale);
    worst = std::max({worst, sizes[i], 1 / sizes[i]});
  }
  return worst;
}

Factors ruiz_factors(const ConicForm& form, int passes) {
  Factors factors(form, 1);
  for (int pass = 0; pass < passes; ++pass) {
    Factors largest(form, 0);
    find_largest(form.matrix, factors.rows, factors.columns, largest.rows, largest.columns);
    find_largest(form.block_matrix, factors.block_rows, factors.columns, largest.block_rows, largest.columns);
    find_largest(form.quadratic, factors.columns, factors.columns, largest.columns, largest.columns);
    equalize_within_cones(form, largest);
    if (std::max({divide_by_roots(largest.columns, factors.columns), divide_by_roots(largest.rows, factors.rows),
                  divide_by_roots(largest.block_rows, factors.block_rows)}) < 2)
      break;
  }
  return factors;
}

// Returns one value for each slack, given those of the variables and rows.
std::vector<double> by_slack(const ConicForm& form, const Factors& values) {
  std::vector<double> result;
  result.reserve(form.slacks());
  result.assign(values.rows.data(), values.rows.data() + form.orthant.begin);
  for (const Bound& bound : form.bounds) {
    const auto node = static_cast<size_t>(bound.node);
    result.push_back(node < form.variables() ? 1 / values.columns[node] : values.rows[node - form.variables()]);
  }
  result.insert(result.end(), values.block_rows.begin(), values.block_rows.end());
  return result;
}

std::vector<double> primal_units(const ConicForm& form) {
  const Factors ones(form, 1);
  Factors largest(form, 0);
  find_largest(form.matrix, ones.rows, ones.columns, largest.rows, largest.columns);
  find_largest(form.block_matrix, ones.block_rows, ones.columns, largest.block_rows, largest.columns);
  equalize_within_cones(form, largest);
  largest.columns = ones.columns;
  std::vector<double> units = by_slack(form, largest);
  for (double& unit : units) unit = unit > 0 ? std::min(unit, 1.0) : 1;
  return units;
}

}  // namespace

Scales equilibrate(ConicForm& form, bool enabled) {
  const double cost_size = std::max(kernels::max_norm(form.cost), kernels::max_norm(form.quadratic.values));
  form.primal_units = primal_units(form);
  const Factors factors = ruiz_factors(form, enabled ? kRuizPasses : 0);
  Scales scales{factors.columns, by_slack(form, factors)};
  apply(factors.rows, factors.columns, 1, form.matrix);
  apply(factors.block_rows, factors.columns, 1, form.block_matrix);
  apply(factors.columns, factors.columns, 1, form.quadratic);
  kernels::multiply(form.cost, scales.variables, form.cost);
  kernels::multiply(form.offset, scales.slacks, form.offset);
  kernels::multiply(form.primal_units, scales.slacks, form.primal_units);
  const double size = kernels::max_norm(form.quadratic.lines() > 0 ? form.quadratic.values : form.cost);
  if (enabled && size > 0) scales.objective = 1 / size;
  kernels::scale(scales.objective, form.cost, form.cost);
  kernels::scale(scales.objective, form.quadratic.values, form.quadratic.values);
  form.constant *= scales.objective;
  form.objective_unit = scales.objective;
  form.dual_units.resize(form.variables());
  kernels::scale(scales.objective * (cost_size > 0 ? std::min(cost_size, 1.0) : 1), scales.variables, form.dual_units);
  return scales;
}

}  // namespace thw::interior
