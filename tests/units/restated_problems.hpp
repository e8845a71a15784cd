// Small problems of every kind with a planted solution, each of which can be stated in any units.
#pragma once

#include "support/support.hpp"

namespace testing_support {

// The user's variable j is shifts[j] + scales[j] u_j for the plain variable u_j. There are three of each list.
struct Units {
  Doubles to_users(In u) const;
  Doubles to_plain(In x) const;

  std::string name = "plain";
  double objective = 1;
  Doubles scales{1, 1, 1};
  Doubles shifts{0, 0, 0};
  Doubles rows{1, 1, 1};
  // The size of the errors of a callback's values, in plain units, and whether they are rounded to single precision.
  double noise = 0;
  bool single_precision = false;
};

// Plain units, and then each kind of change with factors and variables that the seed picks.
std::vector<Units> changes_of_units(std::uint64_t seed);

struct RestatedProblem {
  std::string name;
  thalweg::Problem problem;
  Doubles start;
  // How far a user's point is from solving the plain problem: the larger of its objective's excess and its violation.
  // Both are near 1 at the start. It is infinite if there is no solution.
  std::function<double(In)> error;
  // The status that may be claimed besides converged.
  thalweg::Status disproof = thalweg::Status::converged;
};

std::vector<RestatedProblem> restated_problems(const Units& units, std::uint64_t seed);

}  // namespace testing_support
