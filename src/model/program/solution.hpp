// A claim about a program, such as a solution file makes, with the evidence for it.
#pragma once

#include <optional>
#include <vector>

namespace thw {

struct Solution {
  enum class Claim { kFeasible, kOptimal, kInfeasible, kUnbounded };

  Claim claim = Claim::kFeasible;
  std::optional<double> objective;
  // Each vector is absent or complete. The multipliers and the Farkas vector have Program::multiplier_count() entries.
  std::optional<std::vector<double>> x;
  std::optional<std::vector<double>> multipliers;
  std::optional<std::vector<double>> farkas;
  std::optional<std::vector<double>> ray;
};

}  // namespace thw
