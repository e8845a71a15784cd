// Polyak's heavy-ball method steps to x' = x - a g + b (x - x_before). By default a = 4 / (sqrt L + sqrt mu)^2 and b =
// rho^2, where rho = (sqrt L - sqrt mu) / (sqrt L + sqrt mu). On a quadratic these coefficients give |x_k - x*| <= (1 +
// 2k) rho^k |x_0 - x*|. On other functions they can cycle.
//
// Polyak, "Some methods of speeding up the convergence of iteration methods" (1964).
#include <cmath>

#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/momentum/momentum_iteration.hpp"

namespace thw {
namespace {

std::unique_ptr<Method> create_heavy_ball(Context& context) {
  const double step = context.options.real("step_size");
  const double momentum = context.options.real("momentum");
  const auto coefficients = [=](int64_t, const Constants& constants, Coefficients) {
    const double root_l = std::sqrt(constants.smoothness);
    const double root_mu = std::sqrt(constants.strong_convexity);
    const double beta = momentum >= 0 ? momentum : std::pow((root_l - root_mu) / (root_l + root_mu), 2);
    // The step 2 (1 + b) / (L + mu) equals a for the default momentum, and keeps the same stability margin for others.
    return Coefficients{step > 0 ? step : 2 * (1 + beta) / (root_l * root_l + root_mu * root_mu), beta};
  };
  const bool derived = step == 0 || momentum < 0;
  return std::make_unique<MomentumIteration>(
      context, Schedule{derived, derived, coefficients, context.options.enabled("average")});
}

}  // namespace

MethodInfo heavy_ball_method() {
  return {.name = "heavy-ball",
          .family = "smooth",
          .summary = "Gradient steps with momentum, tuned for quadratics.",
          .options = option_table(
              "heavy-ball",
              {real_option("step_size", 0, 0, 1e300, "The factor of the gradient; 0 derives it from L and mu."),
               real_option("momentum", -1, -1, 1, "The factor of the last step; below 0 derives it from L and mu."),
               switch_option("average", false, "Report the mean of all iterates (Cesaro) as the field average."),
               smoothness_option(), strong_convexity_option()}),
          .create = create_heavy_ball};
}

}  // namespace thw
