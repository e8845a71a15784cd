// levenberg-marquardt with default options against NIST's certified values: nist FOLDER
// It must give 6 digits on every problem from both starts.
#include "support/nist.hpp"

#include <fmt/format.h>

#include <thalweg/thalweg.hpp>

#include "support/dual.hpp"

namespace {

using namespace testing_support;

thalweg::Function residuals_of(const NistProblem& problem, bool with_jacobian) {
  const auto evaluate = [&problem, model = nist_model<Dual>(problem.name)](
                            std::span<const double> x, std::span<double> r, std::span<double> jacobian) {
    std::vector<Dual> b(x.begin(), x.end());
    for (size_t j = 0; j < (jacobian.empty() ? 1 : b.size()); ++j) {
      b[j].slope = 1;
      for (size_t i = 0; i < r.size(); ++i) {
        const Dual fitted = model(b.data(), problem.predictors[i].data());
        r[i] = fitted.value - problem.responses[i];
        if (!jacobian.empty()) jacobian[j * r.size() + i] = fitted.slope;
      }
      b[j].slope = 0;
    }
  };
  const auto n = std::ssize(problem.certified);
  const auto m = std::ssize(problem.responses);
  if (with_jacobian) return thalweg::Function::from_residuals(n, m, evaluate);
  return thalweg::Function::from_residuals(n, m,
                                           [=](std::span<const double> x, std::span<double> r) { evaluate(x, r, {}); });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return fmt::print(stderr, "usage: nist FOLDER\n"), 2;
  const std::vector<NistProblem> problems = read_nist_folder(argv[1]);
  std::array<size_t, 4> matched{};
  fmt::print(
      "Digits and calls from starts 1 and 2, with a Jacobian and then by differences; digits of the standard errors\n");
  for (const NistProblem& problem : problems) {
    fmt::print("{:10}", problem.name);
    double error_digits = 0;
    for (size_t run = 0; run < matched.size(); ++run) {
      const thalweg::Result result =
          thalweg::Solver("levenberg-marquardt").solve(residuals_of(problem, run < 2), problem.starts[run % 2]);
      const double digits = agreeing_digits(result.x(), problem.certified);
      matched[run] += digits >= 6 ? 1 : 0;
      if (run == 1) error_digits = agreeing_digits(result.get_array("standard_errors"), problem.deviations);
      fmt::print("{:6.1f} {:5} {:10.10}", digits, result.evaluations(), result.get_string("status"));
    }
    fmt::print("{:6.1f}\n", error_digits);
  }
  fmt::print("6 digits, of {} problems: {} from start 1 and {} from start 2; by differences {} and {}\n",
             problems.size(), matched[0], matched[1], matched[2], matched[3]);
  return !problems.empty() && matched[0] == problems.size() && matched[1] == problems.size() ? 0 : 1;
}
