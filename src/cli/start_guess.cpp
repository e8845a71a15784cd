#include "cli/start_guess.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace thalweg::cli {
namespace {

constexpr int kGuesses = 600;
// The start counts as flat if the gradient is below this fraction of the sum of squares.
constexpr double kFlat = 1e-12;

void add_sizes(std::span<const double> values, std::vector<double>& sizes) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double spread = std::sqrt(squares / count);
  sizes.push_back(mean);
  if (spread > 0) sizes.insert(sizes.end(), {spread, 1 / spread});
}

}  // namespace

void guess_start_if_flat(const Function& residuals, const Matrix& columns, std::span<const double> observed,
                         Variables& parameters) {
  std::vector<double> gradient(parameters.start.size());
  double least = residuals(parameters.start, gradient);
  if (!std::ranges::all_of(gradient, [&](double slope) { return std::abs(slope) < kFlat * least; })) return;
  std::vector<double> sizes{1};
  add_sizes(observed, sizes);
  for (std::int64_t j = 0; j < columns.cols(); ++j) {
    std::vector<double> unit(columns.cols());
    unit[j] = 1;
    add_sizes(columns.multiply(unit), sizes);
  }
  // The seed is fixed, so that the same data give the same fit.
  std::mt19937_64 random(observed.size());
  std::vector<double> guess(gradient.size());
  for (int round = 0; round < kGuesses; ++round) {
    for (size_t j = 0; j < guess.size(); ++j)
      guess[j] = std::clamp(sizes[random() % sizes.size()], parameters.lower[j], parameters.upper[j]);
    if (const double value = residuals(guess); value < least) {
      least = value;
      parameters.start = guess;
    }
  }
}

}  // namespace thalweg::cli
