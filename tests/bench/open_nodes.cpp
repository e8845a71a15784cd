// The memory of a million open nodes, on a market split problem (Cornuejols and Dawande, 1999), whose tree only grows.
#include <fmt/format.h>

#include <numeric>
#include <random>
#include <thalweg/thalweg.hpp>

#include "timing.hpp"

int main() try {
  constexpr std::int64_t kItems = 50;
  thalweg::Program model;
  std::vector<std::int64_t> items(kItems);
  for (std::int64_t& item : items) model.set_integer(item = model.add_variable(0, 0, 1));
  std::mt19937 random(1);
  for (int row = 0; row < 6; ++row) {
    std::vector<double> weights(kItems);
    for (double& weight : weights) weight = static_cast<double>(random() % 100);
    const double half = std::floor(std::accumulate(weights.begin(), weights.end(), 0.0) / 2);
    const std::int64_t index = model.add_row(items, weights, half, half);
    for (const double sign : {-1.0, 1.0}) model.add_variable(1, 0, 1e30, {index}, {sign});
  }
  thalweg::Run run = thalweg::Solver().set("heuristics", 0).start(model);
  for (std::int64_t open = 0; open < 1'000'000 && run.step(250'000) == thalweg::Status::running;) {
    const thalweg::Result result = run.result();
    open = result.get_int("open_nodes");
    fmt::print(stderr, "{} open nodes after {} in {:.0f} s; the process has held {:.0f} MB\n", open,
               result.iterations(), result.seconds(), bench::peak_bytes() / 1e6);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
