#include "methods/simplex/scaling.hpp"

#include <cmath>
#include <numbers>

#include "kernels/vector.hpp"

namespace thw {
namespace {

// Geometric scaling makes this many passes.
constexpr int kPasses = 4;
// A matrix whose entries are all within this factor of 1 is not scaled.
constexpr double kWellScaled = 5;
// An entry below this fraction of the largest is more likely a rounding error than a matter of units.
constexpr double kLeastRelativeEntry = 1e-8;
// Large costs are scaled down only until their geometric mean is 2 to this power.
constexpr double kLargestCostExponent = 10;

// The exponent is limited, so that products of units cannot overflow.
double nearest_power_of_two(double value) {
  return std::ldexp(1.0, std::clamp(std::ilogb(value * std::numbers::sqrt2), -200, 200));
}

struct Spread {
  void add(double size) {
    smallest = std::min(smallest, size);
    largest = std::max(largest, size);
  }
  double middle() const {
    return largest > 0 ? std::sqrt(std::max(smallest, kLeastRelativeEntry * largest)) * std::sqrt(largest) : 1;
  }

  double smallest = kInfinity;
  double largest = 0;
};

}  // namespace

// Each pass divides every row and column by the geometric mean of its smallest and largest entry. The last pass divides
// each column by its largest entry instead, which saves a few percent of the pivots.
std::vector<double> equilibrating_units(const Lp& lp) {
  const size_t n = lp.variables();
  const Compressed& a = lp.columns;
  std::vector<double> units(lp.cost.size(), 1);
  const auto is_near_one = [](double v) { return std::abs(v) >= 1 / kWellScaled && std::abs(v) <= kWellScaled; };
  if (std::ranges::all_of(a.values, is_near_one)) return units;
  std::vector<double> row_factors(lp.rows(), 1);
  std::vector<Spread> rows(lp.rows());
  for (int pass = 0; pass < kPasses; ++pass) {
    const bool last = pass + 1 == kPasses;
    std::fill(rows.begin(), rows.end(), Spread());
    for (size_t j = 0; j < n; ++j)
      for_entries(a, j, [&](int i, double value) { rows[i].add(std::abs(value) * units[j]); });
    for (size_t i = 0; i < rows.size(); ++i) row_factors[i] = 1 / rows[i].middle();
    for (size_t j = 0; j < n; ++j) {
      Spread column;
      for_entries(a, j, [&](int i, double value) { column.add(std::abs(value) * row_factors[i]); });
      units[j] = 1 / (last && column.largest > 0 ? column.largest : column.middle());
    }
  }
  for (size_t i = 0; i < rows.size(); ++i) units[n + i] = 1 / row_factors[i];
  for (double& unit : units) unit = nearest_power_of_two(unit);
  return units;
}

double objective_unit(const Lp& lp, ConstVector units) {
  double exponents = 0;
  double count = 0;
  double largest = 0;
  for (size_t j = 0; j < lp.variables(); ++j) {
    if (lp.cost[j] == 0) continue;
    exponents += std::ilogb(lp.cost[j] * units[j]);
    largest = std::max(largest, std::abs(lp.cost[j] * units[j]));
    ++count;
  }
  if (count == 0) return 1;
  // The costs are scaled only if all of them are small, or if their geometric mean is huge.
  return largest < 1 ? nearest_power_of_two(largest)
                     : nearest_power_of_two(std::exp2(std::max(0.0, exponents / count - kLargestCostExponent)));
}

}  // namespace thw
