#include "linalg/definiteness.hpp"

#include <cblas.h>

#include <cmath>
#include <utility>

#include "base/random.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"

namespace thw {
namespace {

// The bisection finds an eigenvalue to this fraction of max(|eigenvalue|, 1/2).
constexpr double kBisectionAccuracy = 1e-3;
// The iteration ends once five more steps move the estimate by less than this, in the same measure.
constexpr double kLanczosAccuracy = 2e-3;
// An off-diagonal entry this small means that the Krylov space is invariant.
constexpr double kLanczosBreakdown = 1e-7;
// The iteration ends after this many steps in any case.
constexpr size_t kMaxLanczosSteps = 120;

}  // namespace

bool is_nearly_semidefinite(const Compressed& q, double sign, double relative) {
  std::vector<double> units(q.lines());
  for (size_t j = 0; j < q.lines(); ++j) {
    if (q.line(j).size() == 0) continue;
    const double diagonal = sign * q.at(j, j);
    if (diagonal <= 0) return false;
    units[j] = 1 / std::sqrt(diagonal);
  }
  Compressed shifted;
  bool dominant = true;
  for (size_t j = 0; j < q.lines(); ++j) {
    double sizes = 0;
    for (int64_t k = q.starts[j]; k < q.starts[j + 1]; ++k) {
      const double value = sign * q.values[k] * units[j] * units[q.indices[k]];
      sizes += std::abs(value);
      if (static_cast<size_t>(q.indices[k]) < j) shifted.add(q.indices[k], value);
    }
    dominant = dominant && (1 - relative) * sizes <= 2;
    shifted.add(j, 1 + relative * sizes);
    shifted.end_line();
  }
  return dominant || SparseCholesky(shifted).factor(shifted.values);
}

// Bisects on the signs of the pivots of the shifted matrix (a Sturm sequence), starting from an upper bound.
double LeastEigenvalue::least_of_tridiagonal(double above) const {
  const auto is_below_all = [&](double shift) {
    double pivot = diagonal_[0] - shift;
    for (size_t k = 1; pivot > 0 && k < diagonal_.size(); ++k)
      pivot = diagonal_[k] - shift - off_diagonal_[k - 1] * off_diagonal_[k - 1] / pivot;
    return pivot > 0;
  };
  const auto accuracy = [&] { return kBisectionAccuracy * std::max(0.5, std::abs(above)); };
  double below = above;
  for (double stride = accuracy(); below -= stride, !is_below_all(below) && std::isfinite(below); stride *= 4)
    above = below;
  while (above - below > 1.5 * accuracy() && std::isfinite(below)) {
    const double middle = (above + below) / 2;
    (is_below_all(middle) ? below : above) = middle;
  }
  return std::isfinite(below) ? above : kNaN;
}

double LeastEigenvalue::operator()(UpperTriangle a) {
  const size_t n = a.order;
  if (n == 2) return (a.at(0, 0) + a.at(1, 1)) / 2 - std::hypot((a.at(0, 0) - a.at(1, 1)) / 2, a.at(0, 1));
  vectors_.assign(3 * n, 0);
  Vector previous(vectors_.data(), n);
  Vector current(vectors_.data() + n, n);
  Vector next(vectors_.data() + 2 * n, n);
  Random(n).fill_direction(current);
  kernels::scale(1 / kernels::norm(current), current, current);
  diagonal_.clear();
  off_diagonal_.clear();
  double estimate = kInfinity;
  for (size_t steps = 1;; ++steps) {
    cblas_dsymv(CblasColMajor, CblasUpper, static_cast<int>(n), 1, a.values, static_cast<int>(a.stride), current.data(),
                1, 0, next.data(), 1);
    diagonal_.push_back(kernels::dot(next, current));
    const double coupling = off_diagonal_.empty() ? 0 : off_diagonal_.back();
    for (size_t i = 0; i < n; ++i) next[i] -= diagonal_.back() * current[i] + coupling * previous[i];
    off_diagonal_.push_back(std::sqrt(kernels::dot(next, next)));
    if (!std::isfinite(off_diagonal_.back())) return kNaN;
    const bool exhausted = off_diagonal_.back() <= kLanczosBreakdown || (steps >= n && n <= 12) ||
                           steps >= std::min<size_t>(2 * n, kMaxLanczosSteps);
    if (exhausted || (steps >= 10 && steps % 5 == 0)) {
      const double before = std::exchange(estimate, least_of_tridiagonal(std::min(estimate, diagonal_[0])));
      if (exhausted || !(before - estimate > kLanczosAccuracy * std::max(0.5, std::abs(estimate)))) return estimate;
    }
    std::swap(previous, current);
    kernels::scale(1 / off_diagonal_.back(), next, current);
  }
}

}  // namespace thw
