// The low-rank form of SDPLIB's max-cut relaxations against their published values: max_cut FOLDER [METHOD] [PREFIX]
// The folder has the files and reference.tsv. Each value must be met to a relative 1e-5.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <thalweg/thalweg.hpp>

namespace {

using namespace thalweg;

struct Entry {
  size_t row;
  size_t col;
  double value;
};

// These files ask for the largest <C, X> with a unit diagonal, and C is their matrix 0.
std::vector<Entry> read_costs(const std::string& path, size_t& order) {
  std::istringstream text(read_file(path));
  std::string line;
  text >> order;
  for (int skipped = 0; skipped < 4; ++skipped) std::getline(text, line);
  std::vector<Entry> entries;
  size_t matrix = 0;
  size_t block = 0;
  for (Entry e{}; text >> matrix >> block >> e.row >> e.col >> e.value;) {
    if (matrix == 0) entries.push_back({e.row - 1, e.col - 1, e.row == e.col ? e.value / 2 : e.value});
  }
  return entries;
}

Result solve(const std::string& path, const std::string& method) {
  size_t order = 0;
  const std::vector<Entry> costs = read_costs(path, order);
  const auto rank = static_cast<size_t>(std::ceil(std::sqrt(2.0 * static_cast<double>(order))));
  const auto pull = [&](std::span<const double> y, std::span<double> out) {
    std::ranges::fill(out, 0.0);
    for (const auto& [i, j, value] : costs) {
      for (size_t k = 0; k < rank; ++k) out[i * rank + k] -= 2 * value * y[j * rank + k];
      for (size_t k = 0; k < rank; ++k) out[j * rank + k] -= 2 * value * y[i * rank + k];
    }
  };
  Function f(static_cast<std::int64_t>(rank * order), [&](std::span<const double> y, std::span<double> gradient) {
    std::vector<double> spare(y.size() - gradient.size());
    if (gradient.empty()) gradient = spare;
    pull(y, gradient);
    double sum = 0;
    for (size_t k = 0; k < y.size(); ++k) sum += y[k] * gradient[k];
    return sum / 2;
  });
  f.set_hessian_product(
      [&](std::span<const double>, std::span<const double> v, std::span<double> out) { pull(v, out); });
  return Solver(method).solve(
      Problem(f).set_manifold(Manifold("oblique", static_cast<std::int64_t>(rank), static_cast<std::int64_t>(order))));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  const std::string folder = std::string(argv[1]) + "/";
  std::istringstream table(read_file(folder + "reference.tsv"));
  int solved = 0;
  int count = 0;
  for (std::string line, name, status; std::getline(table, line);) {
    double known = 0;
    std::istringstream(line) >> name >> status >> known;
    if (argc > 3 ? !name.starts_with(argv[3]) : !name.starts_with("mcp") && !name.starts_with("maxG")) continue;
    const Result result = solve(folder + name, argc > 2 ? argv[2] : "auto");
    const double error = std::abs(result.objective() + known) / known;
    fmt::print("{:20} {:14.7f}  error {:.1e}  {:9}  {:5} calls  {:7.3f} s\n", name, -result.objective(), error,
               result.get_string("status"), result.evaluations(), result.seconds());
    solved += result.converged() && error <= 1e-5 ? 1 : 0;
    ++count;
  }
  fmt::print("{} of {} match\n", solved, count);
  return solved == count && count > 0 ? 0 : 1;
}
