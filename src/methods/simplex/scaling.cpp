#include "methods/simplex/scaling.hpp"

#include <cmath>
#include <numbers>

#include "kernels/vector.hpp"

namespace thw {
namespace {

const int kPasses = getenv("PASS") ? atoi(getenv("PASS")) : 4;

double nearest_power_of_two(double value) {
  return std::ldexp(1.0, std::clamp(std::ilogb(value * std::numbers::sqrt2), -200, 200));
}

struct Spread {
  void add(double size) {
    smallest = std::min(smallest, size);
    largest = std::max(largest, size);
  }
  // An entry far below the rest is more likely debris than a matter of units.
  double middle() const { return largest > 0 ? std::sqrt(std::max(smallest, 1e-8 * largest)) * std::sqrt(largest) : 1; }

  double smallest = kInfinity;
  double largest = 0;
};

}  // namespace

// Passes that divide each row and column by the geometric mean of its extremes.
std::vector<double> equilibrating_units(const Lp& lp) {
  const size_t n = lp.variables();
  const Compressed& a = lp.columns;
  std::vector<double> units(lp.cost.size(), 1);
  if (std::all_of(a.values.begin(), a.values.end(), [](double v) { return std::abs(v) >= 0.2 && std::abs(v) <= 5; }))
    return units;
  std::vector<double> row_factors(lp.rows(), 1);
  std::vector<Spread> rows(lp.rows());
  static const int EQ = getenv("EQ") ? atoi(getenv("EQ")) : 0;
  for (int pass = 0; pass < kPasses; ++pass) {
    const bool last = pass + 1 == kPasses;
    std::fill(rows.begin(), rows.end(), Spread());
    for (size_t j = 0; j < n; ++j) {
      for (int64_t k = a.starts[j]; k < a.starts[j + 1]; ++k) rows[a.indices[k]].add(std::abs(a.values[k]) * units[j]);
    }
    for (size_t i = 0; i < rows.size(); ++i)
      row_factors[i] = 1 / (last && (EQ & 2) && rows[i].largest > 0 ? rows[i].largest : rows[i].middle());
    for (size_t j = 0; j < n; ++j) {
      Spread column;
      for (int64_t k = a.starts[j]; k < a.starts[j + 1]; ++k)
        column.add(std::abs(a.values[k]) * row_factors[a.indices[k]]);
      if ((EQ & 4) && lp.cost[j] != 0) column.add(std::abs(lp.cost[j]));
      units[j] = 1 / (last && (EQ & 1) && column.largest > 0 ? column.largest : column.middle());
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
  // Only costs that are all small, or typically huge, are moved.
  return largest < 1 ? nearest_power_of_two(largest)
                     : nearest_power_of_two(std::exp2(std::max(0.0, exponents / count - 10)));
}

}  // namespace thw
