#include "engine/smooth/wrong_derivative.hpp"

#include <fmt/format.h>

#include "base/random.hpp"

namespace thw {
namespace {

// These steps are relative to a variable's size. The longer one shows through the rounding of single precision.
constexpr double kShortStep = 1e-6;
constexpr double kLongStep = 1e-4;
// A derivative is wrong if it misses by this fraction of itself, and by this multiple of the error of the differences.
constexpr double kMinRelativeError = 0.01;
constexpr double kSafetyFactor = 20;

// A comparison holds the change of each value along a move, as the derivatives claim it and as it is observed.
struct Comparison {
  bool disagrees(size_t i, double by_derivatives) const {
    const double gap = std::abs(observed[i] - by_derivatives);
    return gap > kSafetyFactor * error[i] && gap > kMinRelativeError * std::abs(by_derivatives);
  }
  bool disagrees(size_t i) const { return !observed.empty() && disagrees(i, claimed[i]); }

  std::vector<double> move;
  std::vector<double> claimed;
  // This is empty if a call failed or nothing could move.
  std::vector<double> observed;
  std::vector<double> error;
};

Comparison compare(const ClaimedJacobian& claim, Range columns, double relative_step) {
  const size_t m = claim.values.size();
  Comparison found{std::vector<double>(claim.x.size()), std::vector<double>(m), {}, std::vector<double>(m)};
  bool moves = false;
  for (size_t j = columns.begin; j < columns.end; ++j) {
    const double x = claim.x[j];
    const auto fits = [&](double move) {
      return claim.bounds.lower.empty() ||
             (x + 4 * move >= claim.bounds.lower[j] && x + 4 * move <= claim.bounds.upper[j]);
    };
    const double move = (x + relative_step * kernels::typical_size(x) * (1 + Random(j).uniform()) / 2) - x;
    found.move[j] = fits(move) ? move : fits(-move) ? -move : 0;
    moves = moves || found.move[j] != 0;
  }
  if (!moves) return found;
  std::array<std::vector<double>, 3> changes_at;
  std::vector<double> x(claim.x.size());
  for (size_t k = 0; k < changes_at.size(); ++k) {
    for (size_t j = 0; j < x.size(); ++j) x[j] = claim.x[j] + std::ldexp(found.move[j], static_cast<int>(k));
    changes_at[k].resize(m);
    if (!claim.evaluate(x, changes_at[k])) return found;
    for (size_t i = 0; i < m; ++i) changes_at[k][i] -= claim.values[i];
  }
  claim.for_each_entry([&](size_t i, size_t j, double value) {
    found.claimed[i] += value * found.move[j];
    found.error[i] += 4 * kEpsilon * std::abs(value * claim.x[j]);
  });
  // Both extrapolations are free of the curvature term. Where they agree, they are the slope of the values.
  for (size_t i = 0; i < m; ++i) {
    found.observed.push_back(2 * changes_at[0][i] - changes_at[1][i] / 2);
    found.error[i] += std::abs(found.observed[i] - (changes_at[1][i] - changes_at[2][i] / 4)) +
                      16 * kEpsilon * (std::abs(claim.values[i]) + std::abs(changes_at[2][i]));
  }
  return found;
}

// Entry (i, j) lies at j m + i in an array by columns, where an array by rows has entry (k / n, k % n) at k.
bool agrees_by_rows(const ClaimedJacobian& claim, const Comparison& whole) {
  const size_t m = claim.values.size();
  const size_t n = claim.x.size();
  if (!claim.is_dense || m == 1 || n == 1) return false;
  std::vector<double> changes(m);
  claim.for_each_entry(
      [&](size_t i, size_t j, double value) { changes[(j * m + i) / n] += value * whole.move[(j * m + i) % n]; });
  for (size_t i = 0; i < m; ++i) {
    if (whole.disagrees(i, changes[i])) return false;
  }
  return true;
}

}  // namespace

std::optional<std::string> find_wrong_entry(const ClaimedJacobian& claim, std::string_view row_name) {
  Range columns{0, claim.x.size()};
  const Comparison whole = compare(claim, columns, kShortStep);
  size_t row = 0;
  while (row < claim.values.size() && !whole.disagrees(row)) ++row;
  if (row == claim.values.size()) return {};
  while (columns.size() > 1) {
    const Range half{columns.begin, columns.begin + columns.size() / 2};
    columns = compare(claim, half, kShortStep).disagrees(row) ? half : Range{half.end, columns.end};
  }
  const size_t column = columns.begin;
  const Comparison ahead = compare(claim, columns, kShortStep);
  if (!ahead.disagrees(row)) return {};
  const Comparison behind = compare(claim, columns, -kLongStep);
  if (!behind.disagrees(row)) return {};
  const double claimed = ahead.claimed[row] / ahead.move[column];
  const double observed = ahead.observed[row] / ahead.move[column];
  if (std::abs(behind.observed[row] / behind.move[column] - observed) > std::abs(claimed - observed) / 4) return {};
  const std::string values = fmt::format("is {:.6g}, but the values give {:.6g}", claimed, observed);
  if (row_name.empty()) return fmt::format("value and gradient disagree: gradient[{}] {}", column, values);
  return fmt::format("value and Jacobian disagree in {} {}: the entry in row {}, column {} {}{}", row_name, row, row,
                     column, values, agrees_by_rows(claim, whole) ? "; the Jacobian looks transposed" : "");
}

}  // namespace thw
