// Peak memory of building and solving a transportation problem with 10^6 nonzeros: 5,000 sources that each reach 100
// of 5,000 sinks.
#include <fmt/format.h>

#include <random>
#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"

int main() {
  constexpr int kPlaces = 5000;
  constexpr int kRoutes = 100;
  constexpr double kNone = std::numeric_limits<double>::infinity();
  std::mt19937 random(1);
  std::uniform_real_distribution<double> amount(1, 10);
  thalweg::Program problem;
  std::vector<std::vector<std::int64_t>> routes(size_t{2} * kPlaces);
  for (std::int64_t route = 0; route < std::int64_t{kPlaces} * kRoutes; ++route) {
    problem.add_variable(amount(random), 0, kNone);
    routes[route / kRoutes].push_back(route);
    routes[kPlaces + random() % kPlaces].push_back(route);
  }
  for (size_t place = 0; place < routes.size(); ++place) {
    const std::vector<double> ones(routes[place].size(), 1);
    place < kPlaces ? problem.add_row(routes[place], ones, -kNone, 1.1 * amount(random))
                    : problem.add_row(routes[place], ones, amount(random), kNone);
  }
  const thalweg::Result result = thalweg::Solver("simplex").solve(problem);
  fmt::print("{} after {} pivots in {:.2f} s; peak memory of the process {:.0f} MB\n", result.get_string("status"),
             result.iterations(), result.seconds(), bench::peak_bytes() / 1e6);
}
