#include "engine/linear/convexity.hpp"

#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/definiteness.hpp"

namespace thw {
namespace {

// This bounds the relative rounding errors of the entries and of a Cholesky factorization.
constexpr double kRounding = 1e-12;
// Files often hold their numbers to five or six digits.
constexpr double kDataError = 1e-5;
// Every entry of a computed matrix may be wrong by this fraction of the largest.
constexpr double kNormwiseRounding = 1e-14;

// Returns sign Q + diag(shift). A variable for which Q has no entries gets none.
Compressed with_shifted_diagonal(const Compressed& q, double sign, ConstVector shift) {
  Compressed shifted;
  for (size_t j = 0; j < q.lines(); ++j) {
    const auto [begin, end] = q.line(j);
    size_t k = begin;
    for (; k < end && static_cast<size_t>(q.indices[k]) < j; ++k) shifted.add(q.indices[k], sign * q.values[k]);
    if (begin < end) shifted.add(j, sign * q.at(j, j) + shift[j]);
    for (k += q.find(j, j) ? 1 : 0; k < end; ++k) shifted.add(q.indices[k], sign * q.values[k]);
    shifted.end_line();
  }
  return shifted;
}

// Returns the width of the range of each variable, from its bounds and from what single rows imply.
std::vector<double> ranges_of(const Program& program) {
  std::vector<double> lower = program.lower;
  std::vector<double> upper = program.upper;
  const Compressed& matrix = program.matrix;
  for (size_t i = 0; i < program.rows(); ++i) {
    if (matrix.line(i).size() != 1) continue;
    const int32_t j = matrix.indices[matrix.starts[i]];
    const double entry = matrix.values[matrix.starts[i]];
    lower[j] = std::max(lower[j], (entry > 0 ? program.row_lower : program.row_upper)[i] / entry);
    upper[j] = std::min(upper[j], (entry > 0 ? program.row_upper : program.row_lower)[i] / entry);
  }
  std::vector<double> ranges(program.variables());
  for (size_t j = 0; j < ranges.size(); ++j) ranges[j] = upper[j] - lower[j];
  for (size_t i = 0; i < program.rows(); ++i) {
    for (const double sign : {1.0, -1.0}) {
      double slack = sign * (sign > 0 ? program.row_upper : program.row_lower)[i];
      for (int64_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
        const double weight = sign * matrix.values[k];
        slack -= weight * (weight > 0 ? lower : upper)[matrix.indices[k]];
      }
      for (int64_t k = matrix.starts[i]; slack >= 0 && k < matrix.starts[i + 1]; ++k)
        ranges[matrix.indices[k]] = std::min(ranges[matrix.indices[k]], slack / std::abs(matrix.values[k]));
    }
  }
  return ranges;
}

}  // namespace

Convexity convexity_of(const Program& program) {
  const Compressed& q = program.quadratic;
  if (is_nearly_semidefinite(q, program.sense(), kRounding)) return Convexity::kConvex;
  // Normwise errors excuse only a row that consists of nothing else.
  const double error = kNormwiseRounding * kernels::max_norm(q.values);
  std::vector<double> shift(q.lines());
  for (size_t j = 0; j < q.lines(); ++j) shift[j] = kernels::max_norm(q.values_of(j)) <= error ? 2 * error : 0;
  return is_nearly_semidefinite(with_shifted_diagonal(q, program.sense(), shift), 1, kDataError) ? Convexity::kNearly
                                                                                                 : Convexity::kNot;
}

bool is_globally_optimal(const Program& program, ConstVector x, ConstVector reduced_costs, double allowance) {
  const double largest = kernels::max_norm(program.quadratic.values);
  std::vector<double> shift = ranges_of(program);
  for (size_t j = 0; j < x.size(); ++j) {
    const double range = shift[j];
    const double slope = program.sense() * reduced_costs[j];
    const double distance = slope > 0 ? x[j] - program.lower[j] : program.upper[j] - x[j];
    // What a variable gains by reaching its bound is part of the gap, so only a variable that is near its bound counts
    // as being on it.
    const double held = distance <= kDataError * range ? 2 * std::abs(slope) / range : 0;
    const double allowed = 2 * allowance / (static_cast<double>(x.size()) * range * range);
    shift[j] = range == kInfinity ? 0 : range > 0 ? std::min(held + allowed, largest) : largest;
  }
  return is_nearly_semidefinite(with_shifted_diagonal(program.quadratic, program.sense(), shift), 1, kRounding);
}

}  // namespace thw
