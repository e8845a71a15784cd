// The covariance is s^2 (J'J)^-1 with s^2 = |r|^2 / (m - rank). It comes from the singular value decomposition of J,
// with its columns scaled to length 1.
#include "engine/diagnostics/diagnostics.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "model/functions/residual_function.hpp"

namespace thw {
namespace {

// A singular value below this fraction of the largest one counts as zero.
constexpr double kRankTolerance = 1e-11;

// A parameter with a larger component than this in the null space of J is not determined.
constexpr double kNullSpaceTolerance = 1e-6;

}  // namespace

Result estimate_covariance(const Function& function, ConstVector x) {
  const FunctionTraits& traits = function.traits();
  if (traits.residuals == 0 || !traits.gradient)
    fail(ErrorCode::kUnsupported, "a covariance needs a function of residuals that has their Jacobian");
  const size_t n = x.size();
  const size_t m = std::max(traits.residuals, n);
  require_memory_for(checked_product(4 * m, n));
  Workers alone(1);
  const std::unique_ptr<Evaluator> evaluator = function.evaluator(alone);
  std::vector<double> unit(n);
  const double squares = 2 * evaluator->evaluate(x, unit);
  if (!std::isfinite(squares + kernels::sum(unit))) fail(ErrorCode::kNumerical, "x is outside the domain");

  std::vector<double> jacobian(m * n);
  std::vector<double> lengths(n);
  for (size_t j = 0; j < n; ++j) {
    kernels::fill(0, unit);
    unit[j] = 1;
    const Vector column = Vector(jacobian).subspan(j * m, traits.residuals);
    multiply_jacobian(traits, evaluator->linearization().jacobian, false, unit, column);
    lengths[j] = std::max(kernels::norm(column), 1e-300);
    kernels::scale(1 / lengths[j], column, column);
  }
  std::vector<double> left(m * n);
  std::vector<double> values(n);
  std::vector<double> right(n * n);
  thin_svd(m, n, jacobian.data(), left.data(), values.data(), right.data());
  const auto rank = static_cast<size_t>(
      std::count_if(values.begin(), values.end(), [&](double value) { return value > kRankTolerance * values[0]; }));
  const double variance = rank < traits.residuals ? squares / static_cast<double>(traits.residuals - rank) : kNaN;

  std::vector<double> covariance(n * n);
  std::vector<double> errors(n);
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = 0; i < n; ++i) {
      for (size_t k = 0; k < rank; ++k)
        covariance[j * n + i] +=
            right[i * n + k] / (values[k] * lengths[i]) * (right[j * n + k] / (values[k] * lengths[j])) * variance;
    }
    // A parameter that can move without changing the residuals is not determined.
    if (kernels::norm(ConstVector(right).subspan(j * n + rank, n - rank)) > kNullSpaceTolerance)
      covariance[j * n + j] = kInfinity;
    errors[j] = std::sqrt(covariance[j * n + j]);
  }
  Result result;
  result.set("standard_errors", std::move(errors));
  result.set("covariance", std::move(covariance));
  result.set("residual_deviation", std::sqrt(variance));
  result.set("degrees_of_freedom", static_cast<int64_t>(traits.residuals - rank));
  result.set("rank", static_cast<int64_t>(rank));
  return result;
}

}  // namespace thw
