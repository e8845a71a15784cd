// Pivots of a solve from the last basis, as a share of those of a cold one: lp_resolve FILE...
// Each change moves one bound of a basic variable halfway from its value to its other side, which cuts the optimum off.
#include <fmt/format.h>

#include <random>
#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"

int main(int argc, char** argv) {
  std::vector<double> shares;
  const thalweg::Solver solver("simplex");
  for (const char* file : std::span(argv, static_cast<size_t>(argc)).subspan(1)) {
    auto problem = thalweg::Program::read(file);
    const thalweg::Result cold = solver.solve(problem);
    const std::vector<double> x = cold.x();
    const std::vector<double> lower = problem.lower();
    const std::vector<double> upper = problem.upper();
    std::vector<size_t> inside;
    for (size_t j = 0; j < x.size(); ++j) {
      if (std::isfinite(lower[j]) && x[j] > lower[j] + 1e-4 && x[j] < upper[j]) inside.push_back(j);
    }
    std::mt19937 random(1);
    for (int change = 0; change < 5 && !inside.empty() && cold.iterations() > 0; ++change) {
      const size_t j = inside[random() % inside.size()];
      problem.warm_start(cold);
      problem.set_variable_bounds(static_cast<std::int64_t>(j), lower[j], (lower[j] + x[j]) / 2);
      const thalweg::Result warm = solver.solve(problem);
      problem.set_variable_bounds(static_cast<std::int64_t>(j), lower[j], upper[j]);
      if (!warm.converged() && warm.status() != thalweg::Status::infeasible)
        fmt::print("{}, variable {}: {}\n", file, j, warm.message());
      shares.push_back(static_cast<double>(warm.iterations()) / static_cast<double>(cold.iterations()));
    }
  }
  if (shares.empty()) return fmt::print(stderr, "usage: lp_resolve FILE...\n"), 2;
  std::sort(shares.begin(), shares.end());
  fmt::print("{} changes; share of the cold pivots: median {:.4f}, ninth decile {:.4f}\n", shares.size(),
             bench::median(shares), shares[shares.size() * 9 / 10]);
}
