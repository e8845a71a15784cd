// Nanoseconds of a derivative-free solver for each call, beside NLopt and pagmo, and the growth of its memory.
// The objective is so cheap that it is timed along, and its own time is then taken off.
#include <fmt/format.h>
#include <nlopt.h>

#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/population.hpp>
#include <thalweg/thalweg.hpp>

#include "timing.hpp"

namespace {

double calls = 0;

// Rosenbrock's, on which no contender finishes early.
__attribute__((noinline)) double objective(size_t n, const double* x) {
  ++calls;
  double sum = 0;
  for (size_t i = 0; i + 1 < n; ++i) sum += 100 * std::pow(x[i + 1] - x[i] * x[i], 2) + std::pow(1 - x[i], 2);
  return sum;
}

struct PagmoProblem {
  pagmo::vector_double fitness(const pagmo::vector_double& x) const { return {objective(n, x.data())}; }
  std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {pagmo::vector_double(n, -5), pagmo::vector_double(n, 5)};
  }
  size_t n = 1;
};

// Repeats the work for a tenth of a second.
std::function<double()> per_call(const std::function<void()>& work) {
  return [=] {
    calls = 0;
    double seconds = 0;
    while (seconds < 0.1) seconds += bench::seconds_of(work);
    return 1e9 * seconds / calls;
  };
}

void ours(const char* method, size_t n, size_t budget) {
  using namespace thalweg;
  const auto size = static_cast<std::int64_t>(n);
  Problem problem(Function(size, [](std::span<const double> x) { return objective(x.size(), x.data()); }));
  problem.set_bounds(std::vector<double>(n, -5), std::vector<double>(n, 5));
  Solver(method).set("max_evaluations", budget).set("threads", 1).solve(problem, std::vector<double>(n, -2));
}

void nlopt_simplex(size_t n, size_t budget) {
  nlopt_opt solver = nlopt_create(NLOPT_LN_NELDERMEAD, static_cast<unsigned>(n));
  nlopt_set_min_objective(
      solver, [](unsigned size, const double* x, double*, void*) { return objective(size, x); }, nullptr);
  nlopt_set_lower_bounds1(solver, -5);
  nlopt_set_upper_bounds1(solver, 5);
  nlopt_set_maxeval(solver, static_cast<int>(budget));
  std::vector<double> x(n, -2);
  double value = 0;
  nlopt_optimize(solver, x.data(), &value);
  nlopt_destroy(solver);
}

void compare(size_t n) {
  const size_t budget = 4000 + 100 * n;
  const size_t members = std::min<size_t>(20 + 3 * n, 200);
  const size_t samples = 4 + static_cast<size_t>(3 * std::log(n));
  const auto evolve = [&](const auto& algorithm, size_t size) {
    algorithm.evolve(pagmo::population(PagmoProblem{n}, size, 1));
  };
  const auto generations = [&](size_t size) { return static_cast<unsigned>(budget / size); };
  const std::vector<double> point(n, 0.5);
  volatile double sink = 0;
  const std::vector<double> t = bench::medians_in_turn(
      5, {per_call([&] {
            for (size_t k = 0; k < budget; ++k) sink = objective(n, point.data());
          }),
          per_call([&] { ours("nelder-mead", n, budget); }), per_call([&] { nlopt_simplex(n, budget); }),
          per_call([&] { ours("differential-evolution", n, budget); }),
          per_call([&] { evolve(pagmo::de(generations(members), 0.8, 0.9, 2, 0, 0), members); }),
          per_call([&] { evolve(pagmo::sade(generations(members), 2, 1, 0, 0), members); }),
          per_call([&] { ours("cma-es", n, budget); }), per_call([&] {
            evolve(pagmo::cmaes(generations(samples), -1, -1, -1, -1, 0.2, 0, 0, false, true), samples);
          })});
  fmt::print(
      "n = {}: nelder-mead {:.0f}, NLopt {:.0f}; differential-evolution {:.0f}, pagmo de {:.0f} and sade {:.0f}; "
      "cma-es {:.0f}, pagmo {:.0f}\n",
      n, t[1] - t[0], t[2] - t[0], t[3] - t[0], t[4] - t[0], t[5] - t[0], t[6] - t[0], t[7] - t[0]);
}

// Noise keeps every method going through its restarts.
void watch_memory() {
  using namespace thalweg;
  Problem problem(
      Function(10, [](std::span<const double> x) { return std::sin(1e3 * objective(x.size(), x.data())); }));
  problem.set_bounds(std::vector<double>(10, -5), std::vector<double>(10, 5));
  for (const std::int64_t budget : {10'000, 1'000'000, 3'000'000}) {
    for (const MethodInfo& method : methods()) {
      if (method.family == "derivative-free")
        Solver(method.name).set("max_evaluations", budget).set("stagnation", budget).solve(problem);
    }
    fmt::print("after up to {} calls of each method the process has held {:.1f} MB\n", budget,
               bench::peak_bytes() / 1e6);
  }
}

}  // namespace

int main() {
  watch_memory();
  for (const size_t n : {10, 100}) compare(n);
}
