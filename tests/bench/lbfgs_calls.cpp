// Oracle calls of lbfgs and of L-BFGS-B 3.0 to a projected gradient of 1e-6, on the standard problems.
// An argument multiplies the starting points, as the problems' authors suggest with 10 and 100.
#include <fmt/format.h>

#include "bench/smooth_peers.hpp"
#include "bench/timing.hpp"
#include "support/problems.hpp"

namespace {

using testing_support::TestProblem;

struct Score {
  int calls = 0;
  bool solved = false;
  double value = 0;
};

Score score(const TestProblem& problem, const std::function<bench::Outcome(const bench::Task&)>& solver) {
  Score result;
  const auto counted = [&](std::span<const double> x, std::span<double> gradient) {
    ++result.calls;
    return problem(x, gradient);
  };
  const std::vector<double> x = solver({counted, problem.start, problem.lower, problem.upper, 1e-6}).x;
  std::vector<double> gradient(x.size());
  result.value = problem(x, gradient);
  result.solved = true;
  for (size_t i = 0; i < x.size(); ++i) {
    if (!problem.lower.empty()) gradient[i] = std::clamp(gradient[i], x[i] - problem.upper[i], x[i] - problem.lower[i]);
    result.solved = result.solved && std::abs(gradient[i]) <= 1e-6;
  }
  return result;
}

void compare(const char* title, std::vector<TestProblem> problems, double start_factor) {
  int ours_solved = 0;
  int theirs_solved = 0;
  std::vector<double> ratios;
  for (TestProblem& problem : problems) {
    for (double& entry : problem.start) entry *= start_factor;
    const Score ours = score(problem, [](const bench::Task& task) { return bench::run_thalweg(task); });
    const Score theirs = score(problem, bench::run_lbfgsb);
    fmt::print("{:26} lbfgs {:5}{} {:<13.6g} L-BFGS-B {:5}{} {:.6g}\n", problem.name, ours.calls,
               ours.solved ? ' ' : '!', ours.value, theirs.calls, theirs.solved ? ' ' : '!', theirs.value);
    ours_solved += ours.solved ? 1 : 0;
    theirs_solved += theirs.solved ? 1 : 0;
    if (ours.solved && theirs.solved) ratios.push_back(1.0 * ours.calls / theirs.calls);
  }
  fmt::print("{}: of {}, lbfgs solves {} and L-BFGS-B {}; geometric mean ratio of calls where both do: {:.3f}\n\n",
             title, problems.size(), ours_solved, theirs_solved, bench::geometric_mean(ratios));
}

}  // namespace

int main(int argc, char** argv) {
  const double start_factor = argc > 1 ? std::stod(argv[1]) : 1;
  compare("unconstrained", testing_support::unconstrained_problems(), start_factor);
  compare("bounded", testing_support::bounded_problems(), start_factor);
}
