// Polyak's heavy ball: x' = x - a g + b (x - x_before), by default with a = 4 / (sqrt L + sqrt mu)^2 and b = rho^2 for
// rho = (sqrt L - sqrt mu) / (sqrt L + sqrt mu). On a quadratic, |x_k - x*| <= (1 + 2k) rho^k |x_0 - x*|. Elsewhere
// these coefficients can cycle.
//
// Polyak, "Some methods of speeding up the convergence of iteration methods" (1964).
#include <cmath>

#include "engine/common_options.hpp"
#include "methods/smooth/methods.hpp"
#include "methods/smooth/momentum/momentum_iteration.hpp"

namespace thw {
namespace {

std::unique_ptr<Method> create_heavy_ball(Context& context) {
  const double step = context.options.real("step_size");
  const double momentum = context.options.real("momentum");
  const auto coefficients = [=](int64_t, const Constants& constants, Coefficients) {
    const double high = std::sqrt(constants.smoothness);
    const double low = std::sqrt(constants.strong_convexity);
    const double used = momentum >= 0 ? momentum : std::pow((high - low) / (high + low), 2);
    // For the default momentum this is the step above; for any other it is on the same edge of stability.
    return Coefficients{step > 0 ? step : 2 * (1 + used) / (high * high + low * low), used};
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
