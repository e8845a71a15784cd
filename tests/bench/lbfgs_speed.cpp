// Solver time per iteration of five L-BFGS codes, with memory 10, a full history and the oracle excluded.
// Arguments choose the dimensions.
#include <fmt/format.h>

#include "bench/smooth_peers.hpp"
#include "bench/timing.hpp"

namespace {

using Runner = std::function<bench::Outcome(const bench::Task&)>;

// Calls before the history is full, which are not measured.
constexpr int kWarmUp = 15;

// The chained Rosenbrock function, whose variables all differ, so that no code ends early.
double chain(std::span<const double> x, std::span<double> gradient) {
  double value = 0;
  double carried = 0;
  for (size_t i = 0; i + 1 < x.size(); ++i) {
    const double bend = x[i + 1] - x[i] * x[i];
    value += 100 * bend * bend + (1 - x[i]) * (1 - x[i]);
    if (!gradient.empty()) gradient[i] = carried - 400 * x[i] * bend - 2 * (1 - x[i]);
    carried = 200 * bend;
  }
  if (!gradient.empty()) gradient.back() = carried;
  return value;
}

// What reading the clock adds to a measured interval.
double clock_cost() {
  constexpr int kReads = 100'000;
  return bench::seconds_of([] {
           for (int i = 0; i < kReads; ++i) bench::now();
         }) /
         kReads;
}

// Sums the time between one oracle call and the next. NLopt does not report iterations, so each of its calls counts
// as one, which favours it.
double seconds_per_iteration(const Runner& runner, size_t n, double clock_seconds) {
  int calls = 0;
  double left_at = 0;
  double between = 0;
  bench::Task task;
  task.objective = [&](std::span<const double> x, std::span<double> gradient) {
    if (++calls > kWarmUp) between += bench::now() - left_at - clock_seconds;
    const double value = chain(x, gradient);
    left_at = bench::now();
    return value;
  };
  for (size_t i = 0; i < n; ++i) task.start.push_back(-1.2 + 0.1 * std::sin(static_cast<double>(i)));
  task.iterations = n <= 10 || n >= 100'000 ? 45 : 300;
  const int iterations = runner(task).iterations;
  const double calls_per_iteration = iterations > 0 ? (calls - 1.0) / iterations : 1;
  return between / (calls - kWarmUp) * calls_per_iteration;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<size_t> sizes{10, 100, 1'000, 10'000, 1'000'000};
  if (argc > 1) sizes.clear();
  for (int i = 1; i < argc; ++i) sizes.push_back(std::stoul(argv[i]));
  const std::vector<Runner> runners{[](const bench::Task& task) { return bench::run_thalweg(task, 1); },
                                    [](const bench::Task& task) { return bench::run_thalweg(task, 2); },
                                    [](const bench::Task& task) { return bench::run_thalweg(task, 1, "float32"); },
                                    bench::run_liblbfgs,
                                    bench::run_nlopt,
                                    bench::run_ceres,
                                    bench::run_lbfgsb};
  const double clock_seconds = clock_cost();
  fmt::print("Microseconds per iteration, and how many times faster lbfgs is than the best peer\n");
  fmt::print("{:>8}{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}{:>10}{:>11}\n", "n", "lbfgs", "2 threads", "float32",
             "libLBFGS", "NLopt", "Ceres", "L-BFGS-B", "1 thread", "2 threads");
  for (const size_t n : sizes) {
    std::vector<std::function<double()>> contenders;
    contenders.reserve(runners.size());
    for (const Runner& runner : runners)
      contenders.emplace_back([&] { return seconds_per_iteration(runner, n, clock_seconds); });
    const std::vector<double> times = bench::medians_in_turn(n >= 100'000 ? 3 : n >= 10'000 ? 7 : 101, contenders);
    const double best_peer = *std::min_element(times.begin() + 3, times.end());
    fmt::print("{:>8}", n);
    for (const double time : times) fmt::print("{:>11.5g}", 1e6 * time);
    fmt::print("{:>10.2f}{:>11.2f}\n", best_peer / times[0], best_peer / times[1]);
  }
}
