// Chebyshev iteration is the momentum method whose error polynomial is smallest on the spectrum [mu, L] of a quadratic.
// With r = (L - mu) / (L + mu) and the ratios w_1 = 2, w_k+1 = 1 / (1 - r^2 w_k / 4), it takes the steps
//
//   x' = x - 2 w / (L + mu) g + (w - 1) (x - x_before),
//
// after a first step with w = 1. The ratios stay between 1 and 2, where the polynomials themselves would overflow. On a
// quadratic, |x_k - x*| <= 2 rho^k |x_0 - x*|.
//
// Golub and Varga, "Chebyshev semi-iterative methods" (1961).
#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/momentum/momentum_iteration.hpp"

namespace thw {
namespace {

Coefficients coefficients(int64_t k, const Constants& constants, Coefficients before) {
  const double sum = constants.smoothness + constants.strong_convexity;
  const double r = (constants.smoothness - constants.strong_convexity) / sum;
  const double w = k == 0 ? 1 : 1 / (1 - r * r * (k == 1 ? 2 : 1 + before.momentum) / 4);
  return {2 * w / sum, w - 1};
}

}  // namespace

MethodInfo chebyshev_method() {
  return {.name = "chebyshev",
          .family = "smooth",
          .summary = "Chebyshev iteration: the best fixed schedule for a quadratic with a known spectrum.",
          .options = option_table("chebyshev", {smoothness_option(), strong_convexity_option()}),
          .create = [](Context& context) -> std::unique_ptr<Method> {
            return std::make_unique<MomentumIteration>(context, Schedule{true, true, coefficients});
          }};
}

}  // namespace thw
