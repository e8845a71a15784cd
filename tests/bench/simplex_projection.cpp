// Projection on the unit simplex beside the method that sorts. Usage: simplex_projection [largest n]
#include <fmt/format.h>

#include <cstdlib>
#include <random>
#include <thalweg/thalweg.hpp>

#include "timing.hpp"

namespace {

using Doubles = std::vector<double>;

void project_by_sorting(const Doubles& y, Doubles& out) {
  out = y;
  std::sort(out.begin(), out.end(), std::greater<>());
  double sum = -1;
  size_t count = 0;
  while (count < y.size() && out[count] * static_cast<double>(count) > sum) sum += out[count++];
  const double level = sum / static_cast<double>(count);
  for (size_t i = 0; i < y.size(); ++i) out[i] = std::max(y[i] - level, 0.0);
}

// They differ in how many entries stay positive, and in how many are near enough to the top to be candidates.
Doubles draw(std::string_view kind, size_t n, std::mt19937_64& engine) {
  std::normal_distribution<double> normal;
  std::uniform_real_distribution<double> uniform;
  std::exponential_distribution<double> exponential;
  const auto count = static_cast<double>(n);
  Doubles y(n);
  for (double& entry : y) {
    if (kind == "normal") entry = normal(engine);
    if (kind == "uniform") entry = uniform(engine);
    if (kind == "near the set") entry = (exponential(engine) + normal(engine)) / count;
    if (kind == "one spike") entry = 1e-3 * normal(engine);
    if (kind == "ten values") entry = std::floor(10 * uniform(engine)) / 20;
  }
  if (kind == "one spike") y[n / 2] = 1;
  return y;
}

// Short lists take turns, so that the processor cannot learn the branches of one.
void compare(std::string_view kind, size_t n) {
  std::mt19937_64 engine(1);
  std::vector<Doubles> lists(std::max<size_t>(1, 1'000'000 / n));
  for (Doubles& y : lists) y = draw(kind, n, engine);
  const thalweg::Set simplex = thalweg::Set::simplex(static_cast<int64_t>(n));
  Doubles ours(n);
  Doubles sorted(n);
  const auto time = [&](const std::function<void(const Doubles&)>& project) {
    return bench::seconds_of([&] { std::for_each(lists.begin(), lists.end(), project); }) /
           static_cast<double>(lists.size());
  };
  const auto by_thalweg = [&](const Doubles& y) {
    thw_set_project(simplex.handle(), std::ssize(y), y.data(), ours.data());
  };
  const auto by_sorting = [&](const Doubles& y) { project_by_sorting(y, sorted); };
  const Doubles seconds =
      bench::medians_in_turn(3, {[&] { return time(by_thalweg); }, [&] { return time(by_sorting); }});
  double difference = 0;
  for (size_t i = 0; i < n; ++i) difference = std::max(difference, std::abs(ours[i] - sorted[i]));
  const double per_entry = 1e9 / static_cast<double>(n);
  fmt::print("| {} | {} | {:.1f} | {:.1f} | {:.1f} | {:.0e} |\n", kind, n, per_entry * seconds[0],
             per_entry * seconds[1], seconds[1] / seconds[0], difference);
}

}  // namespace

int main(int count, char** arguments) {
  const size_t largest = count > 1 ? std::strtoull(arguments[1], nullptr, 10) : 10'000'000;
  fmt::print(
      "| Input | n | Thalweg, ns an entry | Sorting | Ratio | Largest difference |\n|---|---|---|---|---|---|\n");
  for (const std::string_view kind : {"normal", "uniform", "near the set", "one spike", "ten values"}) {
    for (size_t n = 1000; n <= largest; n *= 10) compare(kind, n);
  }
}
