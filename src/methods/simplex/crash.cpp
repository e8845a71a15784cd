#include "methods/simplex/crash.hpp"

#include <tuple>

namespace thw {
namespace {

// A crash pivot must be at least this fraction of the largest entry in its column.
constexpr double kCrashPivotThreshold = 0.5;

// Orders the columns by their number of finite bounds, then by their length, and then by their cost.
auto columns_by_preference(const Tableau& t) {
  std::vector<std::tuple<int, size_t, double, int>> ranked;
  for (int j = 0; j < t.structurals(); ++j) {
    // The dual simplex method needs a dual feasible start, and a basic column with a cost would change the duals.
    if (t.is_fixed(j) || (!t.settings.primal && t.cost[j] != 0)) continue;
    ranked.emplace_back((t.lower[j] > -kInfinity ? 1 : 0) + (t.upper[j] < kInfinity ? 1 : 0), t.columns.line(j).size(),
                        t.cost[j], j);
  }
  std::sort(ranked.begin(), ranked.end());
  return ranked;
}

}  // namespace

std::vector<BasisStatus> initial_basis(const Tableau& t) {
  std::vector<BasisStatus> statuses(t.cost.size(), BasisStatus::kBasic);
  for (int j = 0; j < t.structurals(); ++j)
    statuses[j] = std::abs(t.upper[j]) < std::abs(t.lower[j]) ? BasisStatus::kUpper : BasisStatus::kLower;
  if (!t.settings.crash) return statuses;
  // A pivot in a row that no earlier column touches keeps the basis triangular.
  std::vector<char> touched(t.basic.size());
  for (const auto& [bounds, length, cost, j] : columns_by_preference(t)) {
    const Range column = t.columns.line(j);
    double largest = 0;
    double pivot = 0;
    int pivot_row = -1;
    for (size_t k = column.begin; k < column.end; ++k) {
      const int row = t.columns.indices[k];
      const double size = std::abs(t.columns.values[k]);
      largest = std::max(largest, size);
      if (touched[row] != 0 || !t.is_fixed(t.structurals() + row) || size <= pivot) continue;
      pivot = size;
      pivot_row = row;
    }
    if (pivot_row < 0 || pivot < kCrashPivotThreshold * largest) continue;
    statuses[j] = BasisStatus::kBasic;
    statuses[t.structurals() + pivot_row] = BasisStatus::kLower;
    for (size_t k = column.begin; k < column.end; ++k) touched[t.columns.indices[k]] = 1;
  }
  return statuses;
}

}  // namespace thw
