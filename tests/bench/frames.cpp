// The time of a step on tall frames, the objective's excluded, and the memory: frames MANIFOLD ROWS COLS
#include <fmt/format.h>

#include <thalweg/thalweg.hpp>

#include "timing.hpp"

int main(int argc, char** argv) {
  using namespace thalweg;
  if (argc != 4) return 2;
  const std::int64_t rows = std::stoll(argv[2]);
  const std::int64_t cols = std::stoll(argv[3]);
  double in_objective = 0;
  Problem problem(Function(rows * cols, [&](std::span<const double> x, std::span<double> gradient) {
    double sum = 0;
    in_objective += bench::seconds_of([&] {
      for (size_t k = 0; k < x.size(); ++k) {
        gradient[k] = x[k] * static_cast<double>(k % rows);
        sum += x[k] * gradient[k] / 2;
      }
    });
    return sum;
  }));
  problem.set_manifold(Manifold(argv[1], rows, cols));
  for (const char* method : {"riemannian-cg", "riemannian-lbfgs"}) {
    Run run = Solver(method).set("threads", 1).start(problem);
    run.step(15);
    const std::int64_t before = run.result().evaluations();
    in_objective = 0;
    const double seconds = bench::seconds_of([&] { run.step(30); }) - in_objective;
    fmt::print("{}: {:.2f} ms for each point tried, and {:.1f} arrays of the frame's size\n", method,
               1e3 * seconds / static_cast<double>(run.result().evaluations() - before),
               bench::peak_bytes() / static_cast<double>(8 * rows * cols));
  }
}
