// Peak memory of a solve, in vectors of n doubles: memory METHOD N
#include <fmt/format.h>

#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"

int main(int argc, char** argv) {
  const std::string method = argc > 1 ? argv[1] : "lbfgs";
  const std::int64_t n = argc > 2 ? std::stoll(argv[2]) : 1'000'000;
  const auto objective = [](std::span<const double> x, std::span<double> gradient) {
    double value = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      const double stiffness = 1 + static_cast<double>(i % 1000);
      const double offset = x[i] - 1;
      value += stiffness * offset * offset * (1 + offset * offset);
      if (!gradient.empty()) gradient[i] = stiffness * offset * (2 + 4 * offset * offset);
    }
    return value;
  };
  const auto problem_of = [&](std::int64_t size) {
    if (method != "cg" && method != "minres") return thalweg::Problem(thalweg::Function(size, objective));
    const auto product = [](bool, std::span<const double> in, std::span<double> out) {
      for (size_t i = 0; i < in.size(); ++i) out[i] = (1 + static_cast<double>(i % 1000)) * in[i];
    };
    return thalweg::Problem::linear_system(thalweg::Matrix::from_callback(size, size, product),
                                           std::vector<double>(static_cast<size_t>(size), 1));
  };
  thalweg::Solver solver(method);
  solver.set("max_iterations", 30).set("threads", 1);
  // A small solve first, so that the library's code is in memory already.
  solver.solve(problem_of(100));
  const double before = bench::peak_bytes();
  const thalweg::Result result = solver.solve(problem_of(n));
  fmt::print("{} at n = {}: {:.2f} n doubles, over {} iterations\n", method, n,
             (bench::peak_bytes() - before) / 8 / static_cast<double>(n), result.iterations());
}
