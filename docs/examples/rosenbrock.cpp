// Minimizes Rosenbrock's function, and watches.   c++ -std=c++20 rosenbrock.cpp $(pkg-config --cflags --libs thalweg)
#include <cmath>
#include <iostream>
#include <thalweg/thalweg.hpp>

int main() {
  const thalweg::Function rosenbrock(2, [](std::span<const double> x, std::span<double> gradient) {
    const double bend = x[1] - x[0] * x[0];
    if (!gradient.empty()) {
      gradient[0] = -400 * x[0] * bend - 2 * (1 - x[0]);
      gradient[1] = 200 * bend;
    }
    return 100 * bend * bend + (1 - x[0]) * (1 - x[0]);
  });

  thalweg::Solver solver("auto");
  solver.set("tolerance", 1e-9).on_progress([](const thalweg::ResultView& state) {
    if (state.iterations() % 10 == 0) std::cout << state.iterations() << ": " << state.objective() << '\n';
  });
  const thalweg::Result result = solver.solve(rosenbrock, {-1.2, 1.0});

  std::cout << result.method() << ": " << result.message() << '\n';
  return result.converged() && std::abs(result.x()[0] - 1) < 1e-6 ? 0 : 1;
}
