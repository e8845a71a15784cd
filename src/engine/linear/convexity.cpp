#include "engine/linear/convexity.hpp"

#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/definiteness.hpp"

namespace thw {
namespace {

// The errors of the entries, and of a Cholesky factorization, as a share of each entry.
constexpr double kRounding = 1e-12;
// Files often hold their numbers to five or six digits.
constexpr double kDataError = 1e-5;
// A computed matrix has errors of this share of its largest entry in every entry.
constexpr double kNormwiseRounding = 1e-14;

// sign Q + diag(raise), for the variables that Q has entries for.
Compressed with_raised_diagonal(const Compressed& q, double sign, ConstVector raise) {
  Compressed raised;
  for (size_t j = 0; j < q.lines(); ++j) {
    const Range line = q.line(j);
    bool is_placed = line.size() == 0;
    for (size_t k = line.begin; k <= line.end; ++k) {
      const size_t column = k < line.end ? q.indices[k] : q.lines();
      if (!is_placed && column > j) {
        raised.indices.push_back(static_cast<int32_t>(j));
        raised.values.push_back(raise[j]);
      }
      is_placed = is_placed || column >= j;
      if (k == line.end) break;
      raised.indices.push_back(q.indices[k]);
      raised.values.push_back(sign * q.values[k] + (column == j ? raise[j] : 0));
    }
    raised.end_line();
  }
  return raised;
}

// The width of each variable's bounds, with what a single row implies where a bound is missing.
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
      double room = sign * (sign > 0 ? program.row_upper : program.row_lower)[i];
      for (int64_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
        const double weight = sign * matrix.values[k];
        room -= weight * (weight > 0 ? lower : upper)[matrix.indices[k]];
      }
      for (int64_t k = matrix.starts[i]; room >= 0 && k < matrix.starts[i + 1]; ++k)
        ranges[matrix.indices[k]] = std::min(ranges[matrix.indices[k]], room / std::abs(matrix.values[k]));
    }
  }
  return ranges;
}

}  // namespace

Convexity convexity_of(const Program& program) {
  const Compressed& q = program.quadratic;
  if (is_nearly_semidefinite(q, program.sense(), kRounding)) return Convexity::kConvex;
  // Only a row that is nothing but such errors is excused by them.
  const double error = kNormwiseRounding * kernels::max_norm(q.values);
  std::vector<double> raise(q.lines());
  for (size_t j = 0; j < q.lines(); ++j)
    raise[j] = kernels::max_norm(q.line(j).of(ConstVector(q.values))) <= error ? 2 * error : 0;
  return is_nearly_semidefinite(with_raised_diagonal(q, program.sense(), raise), 1, kDataError) ? Convexity::kNearly
                                                                                                : Convexity::kNot;
}

bool is_globally_optimal(const Program& program, ConstVector x, ConstVector reduced_costs, double allowance) {
  const double largest = kernels::max_norm(program.quadratic.values);
  std::vector<double> raise = ranges_of(program);
  for (size_t j = 0; j < x.size(); ++j) {
    const double range = raise[j];
    const double slope = program.sense() * reduced_costs[j];
    const double distance = slope > 0 ? x[j] - program.lower[j] : program.upper[j] - x[j];
    // What a variable gains by reaching its bound is part of the gap, so only one that is near it counts as on it.
    const double held = distance <= kDataError * range ? 2 * std::abs(slope) / range : 0;
    const double allowed = 2 * allowance / (static_cast<double>(x.size()) * range * range);
    raise[j] = range == kInfinity ? 0 : range > 0 ? std::min(held + allowed, largest) : largest;
  }
  return is_nearly_semidefinite(with_raised_diagonal(program.quadratic, program.sense(), raise), 1, kRounding);
}

}  // namespace thw
