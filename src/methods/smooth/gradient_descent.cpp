// Gradient descent steps to x' = x - a g, where the step size a comes from a rule or from a line search. For an
// L-smooth and mu-strongly convex function, a = 2 / (mu + L) shrinks the distance to the minimizer by the factor (L -
// mu) / (L + mu) in each step. Fixed rules run as a MomentumIteration with zero momentum.
//
// Barzilai and Borwein, "Two-point step size gradient methods" (1988), for the step s's / s'y.
#include <cmath>

#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/backtracking.hpp"
#include "methods/smooth/momentum/momentum_iteration.hpp"

namespace thw {
namespace {

// The trial step grows by this factor after a step that saw no positive curvature.
constexpr double kFlatStepGrowth = 4;
// The nonmonotone line search compares with this many past values. A memory of 10 cuts the long steps so often that one
// quadratic in six of condition 10^4 takes ten times the calls.
constexpr size_t kNonmonotoneMemory = 100;

// The first trial step is the Barzilai-Borwein step, which is the exact step of the previous line on a quadratic.
class SteepestDirection final : public Direction {
 public:
  Proposal propose(IterateView at, Buffer& direction) override {
    kernels::scale(-1, at.gradient, direction);
    length_ = kernels::norm(at.gradient);
    return {-length_ * length_, step_ > 0 ? step_ : first_step_length(at.x) / length_};
  }

  void update(const Move& move) override {
    const double taken = -move.first_slope / length_ / length_;
    const double exact = taken * move.first_slope / (move.first_slope - move.last_slope);
    step_ = exact > 0 && exact < kInfinity ? exact : kFlatStepGrowth * taken;
  }

  bool restart() override { return std::exchange(step_, 0) > 0; }

 private:
  double length_ = 0;
  double step_ = 0;
};

std::string_view step_rule(const Options& options) {
  if (options.choice("step") != "auto") return options.choice("step");
  if (options.real("step_size") > 0) return "constant";
  if (options.real("smoothness") == 0) return "line-search";
  return options.real("strong_convexity") > 0 ? "optimal" : "inverse-smoothness";
}

std::unique_ptr<LineSearch> search_for(std::string_view rule, const Options& options) {
  if (rule == "exact") return make_exact_search();
  if (rule == "barzilai-borwein")
    return std::make_unique<Backtracking>(options.real("wolfe_decrease"), kNonmonotoneMemory);
  return rule == "line-search" ? make_line_search(options) : nullptr;
}

std::unique_ptr<Method> create_gradient_descent(Context& context) {
  const Options& options = context.options;
  const std::string_view rule = step_rule(options);
  if (auto search = search_for(rule, options)) {
    const auto make = [](Oracle&) { return std::make_unique<SteepestDirection>(); };
    return std::make_unique<Descent>(context, make, std::move(search));
  }
  const bool optimal = rule == "optimal";
  const double size = optimal || rule == "inverse-smoothness" ? 0 : options.real("step_size");
  const double decay = rule == "diminishing" ? options.real("step_decay") : 0;
  const auto coefficients = [=, &budget = context.budget](int64_t, const Constants& constants, Coefficients) {
    const double step = size > 0  ? size
                        : optimal ? 2 / (constants.smoothness + constants.strong_convexity)
                                  : 1 / constants.smoothness;
    return Coefficients{step / std::pow(static_cast<double>(budget.iterations() + 1), decay), 0};
  };
  return std::make_unique<MomentumIteration>(context, Schedule{size == 0, optimal, coefficients});
}

}  // namespace

MethodInfo gradient_descent_method() {
  return {.name = "gradient-descent",
          .family = "smooth",
          .summary = "Steps against the gradient, by a fixed rule or a line search.",
          .options = option_table(
              "gradient-descent",
              {choice_option("step",
                             {"auto", "line-search", "constant", "inverse-smoothness", "optimal", "diminishing",
                              "exact", "barzilai-borwein"},
                             "inverse-smoothness is 1/L and optimal is 2/(mu+L). auto takes the rule that the other "
                             "options suggest, or a line search."),
               real_option("step_size", 0, 0, 1e300, "The constant step, or the first diminishing one; 0 is 1/L."),
               real_option("step_decay", 0.5, 0, 1, "A diminishing step is step_size / (k+1) to this power."),
               smoothness_option(), strong_convexity_option(), line_search_option(), decrease_option(),
               curvature_option(0.9)}),
          .create = create_gradient_descent};
}

}  // namespace thw
