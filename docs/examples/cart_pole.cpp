// A cart swings its pole upright with the least effort, and plans again from a warm start when it is nudged.
//   c++ -std=c++20 cart_pole.cpp $(pkg-config --cflags --libs thalweg)
#include <cmath>
#include <iostream>
#include <numbers>
#include <string>
#include <thalweg/thalweg.hpp>

namespace {

constexpr int kSteps = 100;
constexpr double kDuration = 2;
// Each knot has the position p and the angle a, their rates v and w, and the force u.
constexpr std::string_view kLetters = "pavwu";

// Returns the text with the number of the knot in place of each #.
std::string at_knot(std::string_view text, int knot) {
  std::string out;
  for (const char c : text) out += c == '#' ? std::to_string(knot) : std::string(1, c);
  return out;
}

// The trapezoidal rule joins each state to the next by its rate. The cart has 1 kg, and the pole 0.3 kg at 0.5 m.
thalweg::Texts dynamics() {
  const std::string_view rates[] = {"v#", "w#", "(u# + 0.3*sin(a#)*(0.5*w#^2 + 9.81*cos(a#))) / (1 + 0.3*sin(a#)^2)",
                                    "(-u#*cos(a#) - sin(a#)*(0.15*w#^2*cos(a#) + 12.753)) / (0.5 + 0.15*sin(a#)^2)"};
  const std::string half_step = std::to_string(kDuration / kSteps / 2);
  thalweg::Texts rows;
  for (int k = 0; k < kSteps; ++k) {
    for (int i = 0; i < 4; ++i) {
      const std::string state{kLetters[i], '#'};
      rows.push_back(at_knot(state, k + 1) + " - " + at_knot(state, k) + " = " + half_step + " * (" +
                     at_knot(rates[i], k) + " + " + at_knot(rates[i], k + 1) + ")");
    }
  }
  return rows;
}

}  // namespace

int main() {
  thalweg::Texts names;
  std::string effort = "0";
  std::vector<double> guess;
  std::vector<double> lower;
  std::vector<double> upper;
  for (int k = 0; k <= kSteps; ++k) {
    for (const char letter : kLetters) names.push_back(letter + std::to_string(k));
    effort += at_knot(" + u#^2", k);
    const double done = static_cast<double>(k) / kSteps;
    guess.insert(guess.end(), {done, done * std::numbers::pi, 0, 0, 0});
    lower.insert(lower.end(), {-2, -INFINITY, -INFINITY, -INFINITY, -12});
    upper.insert(upper.end(), {2, INFINITY, INFINITY, INFINITY, 12});
  }
  // Equal bounds fix the first and the last state.
  for (const int first : {0, 5 * kSteps}) {
    for (int j = first; j < first + 4; ++j) lower[j] = upper[j] = guess[j];
  }
  thalweg::Problem problem(thalweg::Function::from_formula("(" + effort + ") / " + std::to_string(kSteps), names));
  problem.set_bounds(lower, upper).set_formula_constraints(dynamics(), names);

  const thalweg::Solver solver("nonlinear-interior-point");
  const thalweg::Result cold = solver.solve(problem, guess);
  std::cout << "mean squared force " << cold.objective() << ", after " << cold.iterations() << " iterations\n";

  // The pole now starts a little off the vertical. The last point and its multipliers are the start.
  lower[1] = upper[1] = 0.01;
  const thalweg::Result warm = solver.solve(problem.set_bounds(lower, upper).warm_start(cold));
  std::cout << "after a nudge " << warm.objective() << ", in " << warm.iterations() << " more\n";
  return cold.converged() && warm.converged() && warm.iterations() < cold.iterations() ? 0 : 1;
}
