// The proximal gradient method minimizes F = f + h by the steps x' = prox(x - t g). The projected gradient method is
// the special case without a regularizer. At t = 1/L, F - F* <= L R^2 / (2k), where R is the first distance to the
// minimizer, and each step shrinks |x - x*|^2 by the factor 1 - t mu.
//
// Beck, "First-Order Methods in Optimization" (2017), chapter 10.
#include "methods/composite/proximal_iteration.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/momentum/constants.hpp"

namespace thw {
namespace {

OptionSpec step_option() {
  return choice_option("step", {"auto", "spectral", "backtracking", "inverse-smoothness", "constant"},
                       "spectral is the step of Barzilai and Borwein, backtracking an estimate of 1/L that grows and "
                       "shrinks. auto takes the rule that the other options suggest, or spectral.");
}

std::unique_ptr<Method> create_proximal_gradient(Context& context) {
  return std::make_unique<composite::ProximalIteration>(context, "spectral");
}

}  // namespace

MethodInfo projected_gradient_method() {
  return {.name = "projected-gradient",
          .family = "composite",
          .summary = "Steps against the gradient, and projects on the domain or the bounds.",
          .options =
              option_table("projected-gradient", {step_option(), composite::step_size_option(), smoothness_option()}),
          .problem_class = ProblemClass::kComposite,
          .takes = kRegion,
          .needs = kExactProx,
          .create = create_proximal_gradient};
}

MethodInfo proximal_gradient_method() {
  return composite::proximal_method_info(
      "proximal-gradient", "Steps against the gradient, and applies the prox of the regularizer.",
      {step_option(), composite::step_size_option(), smoothness_option(), composite::duality_gap_option()},
      create_proximal_gradient);
}

}  // namespace thw
