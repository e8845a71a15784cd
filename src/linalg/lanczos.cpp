#include "linalg/lanczos.hpp"

#include <lapacke.h>

#include <cmath>
#include <vector>

#include "base/buffer.hpp"
#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// The least and greatest eigenvalue of a symmetric tridiagonal matrix.
std::pair<double, double> extreme_eigenvalues(std::vector<double> diagonal, std::vector<double> beside) {
  LAPACKE_dsterf_work(static_cast<lapack_int>(diagonal.size()), diagonal.data(), beside.data());
  return {diagonal.front(), diagonal.back()};
}

}  // namespace

SpectrumEstimate estimate_spectrum(SymmetricOperator apply, size_t dimension, int64_t most_products, double accuracy,
                                   std::uint64_t seed) {
  Buffer earlier(dimension);
  Buffer current(dimension);
  Buffer next(dimension);
  Random(seed).fill_direction(current);
  kernels::scale(1 / kernels::norm(current), current, current);
  std::vector<double> diagonal;
  std::vector<double> beside;
  SpectrumEstimate estimate{0, 0, 0, false};
  for (int64_t checkpoint = 8; !estimate.settled && estimate.products < most_products;) {
    apply(current, next);
    const double size = kernels::norm(next);
    if (!std::isfinite(size)) return {kNaN, kNaN, estimate.products, false};
    if (!beside.empty()) kernels::add_scaled(next, -beside.back(), earlier, next);
    diagonal.push_back(kernels::dot(next, current));
    kernels::add_scaled(next, -diagonal.back(), current, next);
    beside.push_back(kernels::norm(next));
    // The vectors so far span an invariant subspace, up to the error of products by differences.
    const bool exhausted = beside.back() <= 1e-7 * size;
    if (++estimate.products == checkpoint || estimate.products == most_products || exhausted) {
      const auto [lowest, highest] = extreme_eigenvalues(diagonal, beside);
      const double rounding = 100 * kEpsilon * std::max(highest, -lowest);
      const auto unmoved = [&](double now, double before) {
        return std::abs(now - before) <= accuracy * std::abs(now) + rounding;
      };
      estimate = {lowest, highest, estimate.products,
                  exhausted || (unmoved(lowest, estimate.lowest) && unmoved(highest, estimate.highest))};
      checkpoint += checkpoint / 2;
    }
    earlier.swap(current);
    kernels::scale(1 / beside.back(), next, current);
  }
  return estimate;
}

}  // namespace thw
