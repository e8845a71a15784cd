// The time of a whole solve with two variables by callbacks, beside NLopt's SLSQP. It includes making and freeing the
// solver, and the callbacks cost almost nothing. SLSQP runs at the loosest of its tolerances that ends within 1e-6.
#include <fmt/format.h>
#include <nlopt.h>

#include <array>
#include <numbers>
#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"

namespace {

using Pair = std::array<double, 2>;
// A function returns its value, and writes its gradient unless that is null.
using Smooth = double (*)(const double* x, double* gradient);

double with_gradient(double value, double* gradient, Pair slopes) {
  if (gradient != nullptr) std::ranges::copy(slopes, gradient);
  return value;
}

// The constraints are g <= 0.
struct Case {
  const char* name;
  Smooth objective;
  std::vector<Smooth> constraints;
  Pair lower;
  Pair start;
  double optimum;
};

const std::vector<Case>& cases() {
  using std::numbers::pi;
  static const std::vector<Case> all{
      {"line over a disc",
       [](const double* x, double* g) {
         return with_gradient(x[0] + x[1], g, {1, 1});
       },
       {[](const double* x, double* g) {
         return with_gradient(x[0] * x[0] + x[1] * x[1] - 2, g, {2 * x[0], 2 * x[1]});
       }},
       {-HUGE_VAL, -HUGE_VAL},
       {3, 1},
       -2},
      {"root over two cubics",
       [](const double* x, double* g) {
         return with_gradient(std::sqrt(x[1]), g, {0, 0.5 / std::sqrt(x[1])});
       },
       {[](const double* x, double* g) {
          return with_gradient(8 * x[0] * x[0] * x[0] - x[1], g, {24 * x[0] * x[0], -1});
        },
        [](const double* x, double* g) {
          const double t = 1 - x[0];
          return with_gradient(t * t * t - x[1], g, {-3 * t * t, -1});
        }},
       {-HUGE_VAL, 0},
       {1.234, 5.678},
       std::sqrt(8.0 / 27)},
      {"can of a litre",
       [](const double* x, double* g) {
         return with_gradient(2 * pi * x[0] * (x[0] + x[1]), g, {2 * pi * (2 * x[0] + x[1]), 2 * pi * x[0]});
       },
       {[](const double* x, double* g) {
         return with_gradient(1000 - pi * x[0] * x[0] * x[1], g, {-2 * pi * x[0] * x[1], -pi * x[0] * x[0]});
       }},
       {0, 0},
       {4, 4},
       6 * pi * std::pow(500 / pi, 2.0 / 3)},
      {"Rosenbrock in a disc",
       [](const double* x, double* g) {
         const double bend = x[1] - x[0] * x[0];
         return with_gradient(100 * bend * bend + (1 - x[0]) * (1 - x[0]), g,
                              {-400 * x[0] * bend - 2 * (1 - x[0]), 200 * bend});
       },
       {[](const double* x, double* g) {
         return with_gradient(x[0] * x[0] + x[1] * x[1] - 1, g, {2 * x[0], 2 * x[1]});
       }},
       {-HUGE_VAL, -HUGE_VAL},
       {0, 0},
       0.045674808719500}};
  return all;
}

bool is_solution(const Case& given, const double* x) {
  constexpr double kAccuracy = 1e-6;
  return std::abs(given.objective(x, nullptr) - given.optimum) <= kAccuracy * std::max(1.0, std::abs(given.optimum)) &&
         std::ranges::all_of(given.constraints, [&](Smooth g) { return g(x, nullptr) <= kAccuracy; });
}

bool solve_by_slsqp(const Case& given, double tolerance) {
  const nlopt_func call = [](unsigned, const double* x, double* g, void* f) {
    return (*static_cast<Smooth*>(f))(x, g);
  };
  nlopt_opt solver = nlopt_create(NLOPT_LD_SLSQP, 2);
  nlopt_set_min_objective(solver, call, const_cast<Smooth*>(&given.objective));
  for (const Smooth& g : given.constraints)
    nlopt_add_inequality_constraint(solver, call, const_cast<Smooth*>(&g), 1e-6);
  nlopt_set_lower_bounds(solver, given.lower.data());
  nlopt_set_xtol_rel(solver, tolerance);
  Pair x = given.start;
  double value = 0;
  nlopt_optimize(solver, x.data(), &value);
  nlopt_destroy(solver);
  return is_solution(given, x.data());
}

thalweg::Result solve_by_thalweg(const Case& given, const char* method) {
  const auto m = std::ssize(given.constraints);
  thalweg::Problem problem(thalweg::Function(2, [&](std::span<const double> x, std::span<double> gradient) {
    return given.objective(x.data(), gradient.empty() ? nullptr : gradient.data());
  }));
  const thalweg::Constraints rows(
      2, m, [&](std::span<const double> x, std::span<double> g, std::span<double> jacobian) {
        for (size_t i = 0; i < g.size(); ++i) {
          Pair slopes{};
          g[i] = given.constraints[i](x.data(), slopes.data());
          if (!jacobian.empty()) std::tie(jacobian[i], jacobian[g.size() + i]) = std::tuple(slopes[0], slopes[1]);
        }
      });
  problem.set_bounds(given.lower, {}).set_nonlinear_constraints(rows, {}, std::vector<double>(m));
  return thalweg::Solver(method).solve(problem, given.start);
}

}  // namespace

int main(int argc, char** argv) {
  constexpr int kSolves = 2000;
  const char* method = argc > 1 ? argv[1] : "auto";
  std::vector<double> ratios;
  for (const Case& given : cases()) {
    double tolerance = 1e-3;
    while (tolerance > 1e-12 && !solve_by_slsqp(given, tolerance)) tolerance /= 10;
    const auto microseconds = [](const std::function<void()>& solve) {
      return [solve] {
        return 1e6 / kSolves * bench::seconds_of([&] {
                 for (int k = 0; k < kSolves; ++k) solve();
               });
      };
    };
    const std::vector<double> times =
        bench::medians_in_turn(7, {microseconds([&] { solve_by_thalweg(given, method); }),
                                   microseconds([&] { solve_by_slsqp(given, tolerance); })});
    const thalweg::Result result = solve_by_thalweg(given, method);
    ratios.push_back(times[0] / times[1]);
    fmt::print("{:22} {} {:6.1f} us in {:2} iterations{}, SLSQP {:5.1f} us{}: {:.1f} times\n", given.name,
               result.method(), times[0], result.iterations(),
               result.converged() && is_solution(given, result.x().data()) ? "" : " (failed)", times[1],
               solve_by_slsqp(given, tolerance) ? "" : " (failed)", ratios.back());
  }
  fmt::print("geometric mean: {:.1f} times the time of SLSQP\n", bench::geometric_mean(ratios));
}
