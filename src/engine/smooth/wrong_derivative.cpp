#include "engine/smooth/wrong_derivative.hpp"

#include <fmt/format.h>

#include "base/random.hpp"

namespace thw {
namespace {

// Steps are these shares of a variable's size. The longer one shows through the rounding of single precision.
constexpr double kShortStep = 1e-6;
constexpr double kLongStep = 1e-4;
// A derivative is wrong if it misses by this share of itself, and by this multiple of the doubt about the differences.
constexpr double kLeastError = 0.01;
constexpr double kSafety = 20;

// The change of each value along a move, by the derivatives and by the values themselves.
struct Comparison {
  bool disagrees(size_t i, double by_derivatives) const {
    const double gap = std::abs(observed[i] - by_derivatives);
    return gap > kSafety * doubt[i] && gap > kLeastError * std::abs(by_derivatives);
  }
  bool disagrees(size_t i) const { return !observed.empty() && disagrees(i, claimed[i]); }

  std::vector<double> move;
  std::vector<double> claimed;
  std::vector<double> observed;  // empty if a call failed or nothing could move
  std::vector<double> doubt;
};

Comparison compare(const ClaimedJacobian& claim, Range columns, double share) {
  const size_t m = claim.values.size();
  Comparison found{std::vector<double>(claim.x.size()), std::vector<double>(m), {}, std::vector<double>(m)};
  bool moves = false;
  for (size_t j = columns.begin; j < columns.end; ++j) {
    const double x = claim.x[j];
    const auto fits = [&](double move) {
      return claim.bounds.lower.empty() ||
             (x + 4 * move >= claim.bounds.lower[j] && x + 4 * move <= claim.bounds.upper[j]);
    };
    const double move = (x + share * kernels::typical_size(x) * (1 + Random(j).uniform()) / 2) - x;
    found.move[j] = fits(move) ? move : fits(-move) ? -move : 0;
    moves = moves || found.move[j] != 0;
  }
  if (!moves) return found;
  std::array<std::vector<double>, 3> rises;
  std::vector<double> x(claim.x.size());
  for (size_t k = 0; k < rises.size(); ++k) {
    for (size_t j = 0; j < x.size(); ++j) x[j] = claim.x[j] + std::ldexp(found.move[j], static_cast<int>(k));
    rises[k].resize(m);
    if (!claim.evaluate(x, rises[k])) return found;
    for (size_t i = 0; i < m; ++i) rises[k][i] -= claim.values[i];
  }
  claim.for_each_entry([&](size_t i, size_t j, double value) {
    found.claimed[i] += value * found.move[j];
    found.doubt[i] += 4 * kEpsilon * std::abs(value * claim.x[j]);
  });
  // Two extrapolations are free of the curvature term. Where they agree, they are the slope of the values.
  for (size_t i = 0; i < m; ++i) {
    found.observed.push_back(2 * rises[0][i] - rises[1][i] / 2);
    found.doubt[i] += std::abs(found.observed[i] - (rises[1][i] - rises[2][i] / 4)) +
                      16 * kEpsilon * (std::abs(claim.values[i]) + std::abs(rises[2][i]));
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

std::optional<WrongEntry> find_wrong_entry(const ClaimedJacobian& claim) {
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
  return WrongEntry{row, column, claimed, observed, agrees_by_rows(claim, whole)};
}

std::string describe(const WrongEntry& wrong, std::string_view row_name) {
  if (row_name.empty()) {
    return fmt::format("value and gradient disagree: gradient[{}] is {:.6g}, but the values give {:.6g}", wrong.column,
                       wrong.claimed, wrong.observed);
  }
  return fmt::format(
      "value and Jacobian disagree in {} {}: the entry in row {}, column {} is {:.6g}, but the values give {:.6g}{}",
      row_name, wrong.row, wrong.row, wrong.column, wrong.claimed, wrong.observed,
      wrong.looks_transposed ? "; the Jacobian looks transposed" : "");
}

}  // namespace thw
