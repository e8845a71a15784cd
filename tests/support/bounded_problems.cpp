#include <algorithm>
#include <limits>
#include <numbers>

#include "support/problems.hpp"

namespace testing_support {
namespace {

using Doubles = std::vector<double>;

constexpr double kFree = std::numeric_limits<double>::infinity();

Dual hs3(const Duals& x) { return x[1] + 1e-5 * square(x[1] - x[0]); }

Dual hs4(const Duals& x) { return (x[0] + 1) * square(x[0] + 1) / 3 + x[1]; }

Dual hs5(const Duals& x) { return sin(x[0] + x[1]) + square(x[0] - x[1]) - 1.5 * x[0] + 2.5 * x[1] + 1; }

Dual hs45(const Duals& x) { return 2 - x[0] * x[1] * x[2] * x[3] * x[4] / 120; }

Dual hs110(const Duals& x) {
  Dual sum;
  Dual product = 1;
  for (const Dual v : x) {
    sum += square(log(v - 2)) + square(log(10 - v));
    product = product * v;
  }
  return sum - pow(product, 0.2);
}

// (x_1 - 1)^2 + 4 sum of (x_i - x_{i-1}^2)^2
Dual chained_parabolas(const Duals& x) {
  Dual sum = square(x[0] - 1);
  for (size_t i = 1; i < x.size(); ++i) sum += 4 * square(x[i] - square(x[i - 1]));
  return sum;
}

// The energy of a string of n points with fixed ends, under a unit load.
Dual loaded_string(const Duals& x) {
  const double h = 1 / (static_cast<double>(x.size()) + 1);
  Dual sum = (square(x.front()) + square(x.back())) / (2 * h) + h * x[0];
  for (size_t i = 1; i < x.size(); ++i) sum += square(x[i] - x[i - 1]) / (2 * h) + h * x[i];
  return sum;
}

// The least-squares fit of a step by Gaussian bumps.
Dual bump_fit(const Duals& x) {
  Dual sum;
  for (int i = 0; i < 30; ++i) {
    Dual fit = i >= 10 && i < 20 ? -1 : 0;
    for (size_t j = 0; j < x.size(); ++j) fit += x[j] * std::exp(-std::pow(i - 1.5 * static_cast<double>(j), 2) / 8);
    sum += square(fit);
  }
  return sum;
}

// A problem of the unconstrained set, in a box.
TestProblem boxed(const std::string& source, const std::string& name, Doubles minima, Doubles lower, Doubles upper) {
  const std::vector<TestProblem> all = unconstrained_problems();
  TestProblem problem = *std::find_if(all.begin(), all.end(), [&](const TestProblem& p) { return p.name == source; });
  return {name, problem.start, std::move(minima), problem.formula, std::move(lower), std::move(upper)};
}

TestProblem from(Doubles start, TestProblem problem) {
  problem.start = std::move(start);
  return problem;
}

}  // namespace

std::vector<TestProblem> bounded_problems() {
  Doubles alternating(25, 1);
  for (size_t i = 1; i < alternating.size(); i += 2) alternating[i] = -100;
  return {
      from({-2, 1}, boxed("rosenbrock", "hs1", {0}, {-kFree, -1.5}, {kFree, kFree})),
      from({-2, 1}, boxed("rosenbrock", "hs2", {0.0504261879, 4.9412293}, {-kFree, 1.5}, {kFree, kFree})),
      {"hs3", {10, 1}, {0}, hs3, {-kFree, 0}, {kFree, kFree}},
      {"hs4", {1.125, 0.125}, {8.0 / 3}, hs4, {1, 0}, {kFree, kFree}},
      {"hs5", {0, 0}, {-std::numbers::sqrt3 / 2 - std::numbers::pi / 3}, hs5, {-1.5, -3}, {4, 3}},
      boxed("wood", "hs38", {0}, Doubles(4, -10), Doubles(4, 10)),
      {"hs45", Doubles(5, 2), {1}, hs45, Doubles(5, 0), {1, 2, 3, 4, 5}},
      {"hs110", Doubles(10, 9), {-45.77846971}, hs110, Doubles(10, 2.001), Doubles(10, 9.999)},
      {"chained_parabolas", Doubles(25, 3), {0}, chained_parabolas, alternating, Doubles(25, 100)},
      {"string_on_a_floor", Doubles(50, 0), {}, loaded_string, Doubles(50, -0.06), Doubles(50, kFree)},
      {"nonnegative_bumps", Doubles(20, 1), {}, bump_fit, Doubles(20, 0), Doubles(20, kFree)},
      boxed("extended_powell", "boxed_powell", {}, Doubles(12, 0.1), Doubles(12, 20)),
      boxed("watson", "boxed_watson", {}, Doubles(9, -0.5), Doubles(9, 1)),
      boxed("chebyquad", "boxed_chebyquad", {}, Doubles(8, 0.1), Doubles(8, 0.85)),
      boxed("brown_dennis", "boxed_brown_dennis", {}, {-10, 0, -100, -20}, {100, 15, 0, 0.2}),
  };
}

}  // namespace testing_support
