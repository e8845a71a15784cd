// The methods weigh variables and rows against each other by these scales. The certifier never sees them.
#pragma once

#include <cmath>

#include "engine/nonlinear/rows.hpp"

namespace thw {

struct Scales {
  // A row whose scale is below this gets the scale 1.
  static constexpr double kNegligible = 1e-12;

  Scales() = default;
  Scales(const Rows& all, const NlpIterate& at) : rows(all.count()) {
    for (const double x : at.x) variables.push_back(std::max(1.0, std::abs(x)));
    all.for_each_entry(
        [&](size_t i, size_t j, size_t k) { rows[i] = std::max(rows[i], std::abs(at.jacobian[k]) * variables[j]); });
    // A row with a small gradient may be small everywhere, or only stationary here. Its distance from its bounds tells
    // which.
    for (size_t i = 0; i < rows.size(); ++i) {
      const double distance = std::min(std::abs(at.rows[i] - all.lower[i]), std::abs(at.rows[i] - all.upper[i]));
      rows[i] = std::max(rows[i], std::min(1.0, distance));
      if (rows[i] < kNegligible) rows[i] = 1;
    }
    for (size_t j = 0; j < variables.size(); ++j) {
      if (all.bounds_lower[j] == all.bounds_upper[j]) continue;
      objective = std::max(objective, std::abs(at.gradient[j]) * variables[j]);
    }
    if (!std::isnormal(objective)) objective = 1;
  }

  // Returns whether these scales, taken where a function was steep or flat, differ from the current ones by more than
  // kFactor. A scale that falls below 1 does not count, since it may be a gradient that vanishes at the solution.
  bool are_outdated_by(const Scales& current) const {
    constexpr double kFactor = 100;
    for (size_t i = 0; i < rows.size(); ++i) {
      if (rows[i] > kFactor * std::max(1.0, current.rows[i]) || current.rows[i] > kFactor * rows[i]) return true;
    }
    return !rows.empty() && objective > kFactor * std::max(1.0, current.objective);
  }

  Array variables;
  // These say how much each row, and the objective, change when a variable moves by its scale.
  Array rows;
  double objective = 0;
};

}  // namespace thw
