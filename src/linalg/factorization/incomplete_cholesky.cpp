#include "linalg/factorization/incomplete_cholesky.hpp"

#include "base/error.hpp"
#include "kernels/krylov.hpp"

namespace thw {
namespace {

// The first shift is that of Lin and More, "Incomplete Cholesky factorizations with limited memory" (1999).
constexpr double kFirstShift = 1e-3;
// The shift grows by this factor after each breakdown.
constexpr double kShiftGrowth = 4;

// A pivot below this fraction of its diagonal entry is mostly rounding error, as the last pivot of a singular matrix
// is.
constexpr double kSmallestPivot = 1e-12;

// The factorization checks for interrupts after this many rows.
constexpr size_t kRowsPerCheck = 256;

// Returns the entries of row i that are left of column i - 1.
Range nonadjacent_part(const Compressed& rows, size_t i) {
  const Range row = rows.line(i);
  size_t end = row.begin;
  while (end < row.end && static_cast<size_t>(rows.indices[end]) + 1 < i) ++end;
  return {row.begin, end};
}

kernels::UnitTriangle triangle(const Compressed& rows, const double* adjacent) {
  return {rows.view(rows.values.data()), adjacent};
}

}  // namespace

// Row j is read once for each entry below it in column j.
double IncompleteCholesky::work(const Compressed& symmetric) {
  double total = 0;
  for (size_t j = 0; j < symmetric.lines(); ++j) {
    const size_t left = nonadjacent_part(symmetric, j).size();
    total += static_cast<double>(left * (symmetric.line(j).size() - left));
  }
  return total;
}

IncompleteCholesky::IncompleteCholesky(const Compressed& symmetric, ConstVector diagonal, FunctionRef<void()> check)
    : adjacent_(diagonal.size() + 1), inverse_pivots_(diagonal.size()) {
  lower_.starts.reserve(diagonal.size() + 1);
  lower_.indices.reserve(symmetric.indices.size() / 2);
  for (size_t i = 0; i < diagonal.size(); ++i) {
    const auto columns = nonadjacent_part(symmetric, i).of(std::span(symmetric.indices));
    lower_.indices.insert(lower_.indices.end(), columns.begin(), columns.end());
    lower_.end_line();
  }
  lower_.values.resize(lower_.indices.size());
  while (!factor(symmetric, diagonal, check)) {
    shift_ = std::max(kFirstShift, kShiftGrowth * shift_);
    if (shift_ == kInfinity) {
      fail(ErrorCode::kNumerical,
           "the incomplete Cholesky factorization overflows; scale the matrix, or set another preconditioner");
    }
  }
}

// The rows are computed in turn, by L[i, j] D[j] = A[i, j] - sum over k < j of L[i, k] D[k] L[j, k].
bool IncompleteCholesky::factor(const Compressed& symmetric, ConstVector diagonal, FunctionRef<void()> check) {
  Buffer storage(diagonal.size() + 1);
  // row[k] is L[i, k] D[k]. It is 0 outside the pattern and at k = -1.
  double* const row = storage.data() + 1;
  for (size_t i = 0; i < diagonal.size(); ++i) {
    if (i % kRowsPerCheck == 0) check();
    double pivot = (1 + shift_) * diagonal[i];
    const auto eliminate = [&](int64_t j, double entry) {
      double even = entry;
      double odd = -adjacent_[j] * row[j - 1];
      auto [k, end] = lower_.line(j);
      for (; k + 2 <= end; k += 2) {
        even -= lower_.values[k] * row[lower_.indices[k]];
        odd -= lower_.values[k + 1] * row[lower_.indices[k + 1]];
      }
      if (k < end) even -= lower_.values[k] * row[lower_.indices[k]];
      row[j] = even + odd;
      const double multiplier = row[j] * inverse_pivots_[j];
      pivot -= multiplier * row[j];
      return multiplier;
    };
    const Range own = lower_.line(i);
    size_t given = symmetric.line(i).begin;
    for (size_t k = own.begin; k < own.end; ++k)
      lower_.values[k] = eliminate(lower_.indices[k], symmetric.values[given++]);
    if (const int64_t j = symmetric.indices[given]; static_cast<size_t>(j) < i) {
      adjacent_[i] = eliminate(j, symmetric.values[given]);
      row[j] = 0;
    }
    for (size_t k = own.begin; k < own.end; ++k) row[lower_.indices[k]] = 0;
    if (!(pivot > kSmallestPivot * diagonal[i])) return false;
    inverse_pivots_[i] = 1 / pivot;
  }
  return true;
}

double IncompleteCholesky::solve(ConstVector r, Vector z) {
  if (upper_.lines() == 0) upper_ = transpose(lower_, r.size());
  kernels::substitute_forward(triangle(lower_, adjacent_.data()), r.data(), z.data());
  return kernels::substitute_backward(triangle(upper_, adjacent_.data() + 1), inverse_pivots_.data(), z.data());
}

}  // namespace thw
