// projected-gradient against frank-wolfe, on quadratics over a box and a simplex with a planted minimum: the
// iterations to f - f* <= 1e-6, and the cost of a projection and of a linear minimization.
#include <fmt/format.h>

#include <numeric>
#include <random>
#include <thalweg/thalweg.hpp>

#include "timing.hpp"

namespace {

using namespace thalweg;
using Doubles = std::vector<double>;

constexpr double kSmoothness = 100;
constexpr double kAccuracy = 1e-6;
constexpr int kMostIterations = 200'000;
constexpr int kSeeds = 5;

double uniform(std::mt19937_64& bits) { return std::ldexp(static_cast<double>(bits() >> 11), -53); }

// Eigenvalues evenly spaced from mu to L, turned by n random reflections.
Matrix hessian(size_t n, double mu, std::mt19937_64& bits) {
  Doubles p(n * n);
  for (size_t i = 0; i < n; ++i)
    p[i * n + i] = mu + (kSmoothness - mu) * static_cast<double>(i) / static_cast<double>(n - 1);
  Doubles v(n);
  Doubles w(n);
  for (size_t turn = 0; turn < n; ++turn) {
    for (double& entry : v) entry = uniform(bits) - 0.5;
    const double squares = std::inner_product(v.begin(), v.end(), v.begin(), 0.0);
    for (size_t i = 0; i < n; ++i) w[i] = 2 * std::inner_product(v.begin(), v.end(), &p[i * n], 0.0) / squares;
    const double along = std::inner_product(v.begin(), v.end(), w.begin(), 0.0) / squares;
    for (size_t i = 0; i < n; ++i) w[i] -= along * v[i];
    for (size_t i = 0; i < n * n; ++i) p[i] -= v[i / n] * w[i % n] + w[i / n] * v[i % n];
  }
  return Matrix::from_dense(std::ssize(v), std::ssize(v), p);
}

// The minimum is 0. A quarter of its entries are strictly between their bounds, and the slope pins the others.
Function planted(size_t n, bool simplex, double mu, std::uint64_t seed) {
  std::mt19937_64 bits(seed);
  const Matrix p = hessian(n, mu, bits);
  Doubles solution(n);
  Doubles slope(n);
  for (size_t i = 0; i < n; ++i) {
    solution[i] = i % 4 == 0 ? uniform(bits) : !simplex && i % 2 == 0 ? 1 : 0;
    if (i % 4 != 0) slope[i] = solution[i] == 0 ? uniform(bits) : -uniform(bits);
  }
  const double total = simplex ? std::accumulate(solution.begin(), solution.end(), 0.0) : 1;
  for (double& entry : solution) entry /= total;
  Doubles linear = p.multiply(solution);
  double constant = 0;
  for (size_t i = 0; i < n; ++i) {
    constant += solution[i] * (linear[i] / 2 - slope[i]);
    linear[i] = slope[i] - linear[i];
  }
  return Function::quadratic(p, linear, constant);
}

struct Contender {
  const char* method;
  const char* option;
  const char* value;
};

void compare(size_t n, bool simplex, const Set& set, double mu) {
  std::vector<Problem> problems;
  problems.reserve(kSeeds);
  for (int seed = 0; seed < kSeeds; ++seed)
    problems.push_back(std::move(Problem(planted(n, simplex, mu, seed)).set_domain(set)));
  Doubles start(n);
  start[1] = 1;
  for (const Contender contender : {Contender{"projected-gradient", "step", "spectral"},
                                    {"projected-gradient", "step", "inverse-smoothness"},
                                    {"frank-wolfe", "variant", "blended"},
                                    {"frank-wolfe", "variant", "away"},
                                    {"frank-wolfe", "variant", "pairwise"},
                                    {"frank-wolfe", "step", "diminishing"}}) {
    Solver solver(contender.method);
    solver.set(contender.option, contender.value)
        .set("tolerance", 0)
        .set("target", kAccuracy)
        .set("max_iterations", kMostIterations);
    if (std::string_view(contender.value) == "inverse-smoothness") solver.set("smoothness", kSmoothness);
    Doubles iterations;
    Doubles seconds;
    for (const Problem& problem : problems) {
      const Result result = solver.solve(problem, start);
      // The step that reaches the target ends the solve before it is counted.
      iterations.push_back(result.status() == Status::target_reached ? static_cast<double>(result.iterations() + 1)
                                                                     : INFINITY);
      seconds.push_back(result.seconds());
    }
    fmt::print("  mu = {}  {:18} {:18} {:8} iterations {:10.3f} ms\n", mu, contender.method, contender.value,
               bench::median(iterations), 1e3 * bench::median(seconds));
  }
}

// Through the C interface, on many inputs, so that no branch is learned.
void compare_operations(size_t n, const Set& set) {
  constexpr size_t kInputs = 500;
  std::mt19937_64 bits(1);
  Doubles inputs(kInputs * n);
  for (double& entry : inputs) entry = 2 * uniform(bits) - 0.5;
  Doubles out(n);
  const auto timed = [&](decltype(&thw_set_project) call) {
    return [&, call] {
      return bench::seconds_of([&] {
        for (size_t k = 0; k < kInputs; ++k) call(set.handle(), std::ssize(out), &inputs[k * n], out.data());
      });
    };
  };
  const Doubles seconds = bench::medians_in_turn(21, {timed(thw_set_project), timed(thw_set_minimize_linear)});
  fmt::print("  projection {:.0f} ns, linear minimization {:.0f} ns, ratio {:.2f}\n", 1e9 * seconds[0] / kInputs,
             1e9 * seconds[1] / kInputs, seconds[0] / seconds[1]);
}

}  // namespace

int main() {
  for (const auto& [n, simplex] : {std::pair{80, false}, {200, true}, {300, true}}) {
    const Set set = simplex ? Set::simplex(n) : Set::box(Doubles(n, 0), Doubles(n, 1));
    fmt::print("{}, n = {}, L = {}; medians of {} seeds\n", simplex ? "simplex" : "box", n, kSmoothness, kSeeds);
    for (const double mu : {0, 1}) compare(n, simplex, set, mu);
    compare_operations(n, set);
  }
}
