// One iteration of newton on a dense Hessian, the user's callbacks excluded, beside a bare dpotrf: newton_step [N]
#include <fmt/format.h>
#include <lapacke.h>

#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"

int main(int argc, char** argv) {
  const int n = argc > 1 ? std::stoi(argv[1]) : 2000;
  const auto size = static_cast<size_t>(n);
  const auto fill = [=](std::span<const double> x, std::span<double> out) {
    std::fill(out.begin(), out.end(), 1.0 / n);
    for (size_t i = 0; i < size; ++i) out[i * size + i] += std::exp(x[i]);
  };
  // The sum of exp(x_i), plus (sum of x_i)^2 / 2n. From this start each Newton step is whole, and there are dozens.
  const std::vector<double> start(size, 60);
  double in_callbacks = 0;
  thalweg::Function function(n, [&](std::span<const double> x, std::span<double> gradient) {
    double sum = 0;
    double value = 0;
    for (const double entry : x) {
      sum += entry;
      value += std::exp(entry);
    }
    for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = std::exp(x[i]) + sum / n;
    return value + sum * sum / (2 * n);
  });
  function.set_hessian([&](std::span<const double> x, std::span<double> out) {
    in_callbacks += bench::seconds_of([&] { fill(x, out); });
  });
  thalweg::Run run = thalweg::Solver("newton").set("threads", 1).start(function, start);
  run.step();

  std::vector<double> matrix(size * size);
  const auto bare = [&](char triangle) {
    fill(start, matrix);
    return bench::seconds_of([&] { LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, triangle, n, matrix.data(), n); });
  };
  const auto iteration = [&] {
    in_callbacks = 0;
    const double seconds = bench::seconds_of([&] { run.step(); });
    return seconds - in_callbacks;
  };
  const std::vector<double> times =
      bench::medians_in_turn(21, {iteration, [&] { return bare('U'); }, [&] { return bare('L'); }});
  fmt::print("n = {}: iteration {:.1f} ms; dpotrf {:.1f} ms upper, {:.1f} ms lower; {:.3f} times the faster\n", n,
             1e3 * times[0], 1e3 * times[1], 1e3 * times[2], times[0] / std::min(times[1], times[2]));
}
