#include "linalg/lanczos.hpp"

#include <lapacke.h>

#include <cmath>
#include <vector>

#include "base/buffer.hpp"
#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// A relative residual this small means that the Krylov space is invariant, up to the error of products that are
// computed by finite differences.
constexpr double kInvariantSubspace = 1e-7;

// Returns the least and the greatest eigenvalue of a symmetric tridiagonal matrix.
std::pair<double, double> extreme_eigenvalues(std::vector<double> diagonal, std::vector<double> off_diagonal) {
  LAPACKE_dsterf_work(static_cast<lapack_int>(diagonal.size()), diagonal.data(), off_diagonal.data());
  return {diagonal.front(), diagonal.back()};
}

}  // namespace

SpectrumEstimate estimate_spectrum(SymmetricOperator apply, size_t dimension, int64_t max_products, double accuracy,
                                   std::uint64_t seed) {
  Buffer previous(dimension);
  Buffer current(dimension);
  Buffer next(dimension);
  Random(seed).fill_direction(current);
  kernels::scale(1 / kernels::norm(current), current, current);
  std::vector<double> diagonal;
  std::vector<double> off_diagonal;
  SpectrumEstimate estimate{0, 0, 0, false};
  for (int64_t checkpoint = 8; !estimate.settled && estimate.products < max_products;) {
    apply(current, next);
    const double size = kernels::norm(next);
    if (!std::isfinite(size)) return {kNaN, kNaN, estimate.products, false};
    if (!off_diagonal.empty()) kernels::add_scaled(next, -off_diagonal.back(), previous, next);
    diagonal.push_back(kernels::dot(next, current));
    kernels::add_scaled(next, -diagonal.back(), current, next);
    off_diagonal.push_back(kernels::norm(next));
    const bool exhausted = off_diagonal.back() <= kInvariantSubspace * size;
    if (++estimate.products == checkpoint || estimate.products == max_products || exhausted) {
      const auto [lowest, highest] = extreme_eigenvalues(diagonal, off_diagonal);
      const double rounding = 100 * kEpsilon * std::max(highest, -lowest);
      const auto unmoved = [&](double now, double before) {
        return std::abs(now - before) <= accuracy * std::abs(now) + rounding;
      };
      estimate = {lowest, highest, estimate.products,
                  exhausted || (unmoved(lowest, estimate.lowest) && unmoved(highest, estimate.highest))};
      checkpoint += checkpoint / 2;
    }
    previous.swap(current);
    kernels::scale(1 / off_diagonal.back(), next, current);
  }
  return estimate;
}

}  // namespace thw
