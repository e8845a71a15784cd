// The unconstrained test problems as a shared library, so that scipy_calls.py can give them to both sides.
#include <thalweg/thalweg.hpp>

#include "support/problems.hpp"

namespace {

const std::vector<testing_support::TestProblem>& problems() {
  static const auto all = testing_support::unconstrained_problems();
  return all;
}

}  // namespace

extern "C" {

int problem_count() { return static_cast<int>(problems().size()); }

const char* problem_name(int index) { return problems()[index].name.c_str(); }

// Writes the start, and returns its length.
int problem_start(int index, double* x) {
  return static_cast<int>(std::copy(problems()[index].start.begin(), problems()[index].start.end(), x) - x);
}

double problem_evaluate(int index, const double* x, double* gradient) {
  const size_t n = problems()[index].start.size();
  return problems()[index]({x, n}, {gradient, n});
}

// Solves from x to a gradient of 1e-6, leaves the answer in x, and returns the number of calls. `settings` is a list of
// names and values that ends with a null.
int problem_solve(int index, const char* method, const char* const* settings, double* x) {
  const size_t n = problems()[index].start.size();
  thalweg::Solver solver(method);
  for (; *settings != nullptr; settings += 2) solver.set(settings[0], settings[1]);
  const thalweg::Result result =
      solver.solve(thalweg::Function(static_cast<int>(n), problems()[index]), std::span(x, n));
  std::copy_n(result.x().begin(), n, x);
  return static_cast<int>(result.evaluations());
}
}
