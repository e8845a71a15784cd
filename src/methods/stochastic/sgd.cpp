// Stochastic gradient descent steps to x' = prox(x - step g), where g is the gradient of a random batch. Suppose that f
// is convex, that E |g|^2 <= G^2, and that the start is within R of a minimizer. The mean of the iterates, weighted by
// the steps, then has E f - f* <= (R^2 + G^2 sum step^2) / (2 sum step).
//
// Nemirovski, Juditsky, Lan and Shapiro, "Robust stochastic approximation approach to stochastic programming" (2009).
#include "engine/composite/fit_dual.hpp"
#include "kernels/vector.hpp"
#include "methods/stochastic/methods.hpp"
#include "methods/stochastic/pass_method.hpp"
#include "methods/stochastic/sgd_steps.hpp"

namespace thw {
namespace {

using namespace stochastic;

// Adam's step is a distance in x, whatever the scale of the objective.
constexpr double kAdamStep = 0.01;

class Sgd final : public PassMethod {
 public:
  explicit Sgd(Context& context) : PassMethod(context, 0), steps_(make_lazy_sgd(context)) {
    if (!steps_) steps_ = make_dense_sgd(context, oracle_.term());
    const Options& options = context.options;
    const std::string_view rule = options.choice("step");
    if (rule == "diminishing" || (rule == "auto" && options.is_set("step_decay"))) decay_ = options.real("step_decay");
    // Under a step rule that the user chose, noise does not shorten the step.
    adapts_ = rule == "auto" ? adapts_ && decay_ == 0 : rule == "plateau";
    // For K steps, the bound above is smallest at a step of the order 1 / sqrt(K).
    const bool is_own_step = adapts_ && options.real("step_size") == 0 && options.choice("update") != "adam";
    if (is_own_step) step_fraction_ = std::min(1.0, 5 / std::sqrt(static_cast<double>(steps_per_pass())));
  }

 private:
  size_t steps_per_pass() const { return (draws() + steps_->batch_size() - 1) / steps_->batch_size(); }

  SgdState fresh_state(const Point& at, double step) const {
    const std::string_view update = context_.options.choice("update");
    SgdState state{.x{at.x.begin(), at.x.end()}, .weight = step};
    if (context_.options.enabled("average")) state.sum = state.x;
    kernels::scale(step, state.sum, state.sum);
    if (update != "plain") state.momentum.resize(at.x.size());
    if (update == "adam") state.squares.resize(at.x.size());
    return state;
  }

  double run_pass(const Point& from, bool restart, Vector x) override {
    if (smoothness_ < 0) smoothness_ = steps_->prepare(from.x);
    const Schedule schedule{step_for(context_.options.choice("update") == "adam" ? 1 / kAdamStep : smoothness_),
                            decay_};
    // A pass that was only interrupted is repeated from the state before it.
    if (restart && (state_.x.empty() || rejected_passes() != seen_rejections_))
      state_ = fresh_state(from, schedule.first);
    seen_rejections_ = rejected_passes();
    SgdState next = state_;
    if (!steps_->run(schedule, steps_per_pass(), next)) return kNaN;
    state_ = std::move(next);
    kernels::scale(state_.sum.empty() ? 1 : 1 / state_.weight, state_.sum.empty() ? state_.x : state_.sum, x);
    // Rounding may put a mean outside the region.
    if (!state_.sum.empty()) oracle_.region().project(x);
    return schedule.at(state_.steps - 1);
  }

  std::unique_ptr<SgdSteps> steps_;
  double decay_ = 0;
  double smoothness_ = -1;
  int64_t seen_rejections_ = 0;
  SgdState state_;
};

}  // namespace

MethodInfo sgd_method() {
  MethodInfo info = stochastic_method_info(
      "sgd", "Stochastic gradient descent on a finite sum or an expectation, with momentum or Adam if asked.",
      {choice_option("step", {"auto", "plateau", "constant", "diminishing"},
                     "plateau shortens the step after a pass without a gain, and diminishing divides it by (k + "
                     "1)^step_decay. auto takes the rule that the other options suggest, or plateau."),
       real_option("step_decay", 0.5, 0, 1, "The exponent of a diminishing step."),
       switch_option("average", false, "Judge and return the mean of the points, weighted by the steps."),
       choice_option("update", {"plain", "momentum", "adam"}, "The last two touch every variable in each step."),
       real_option("momentum", 0.9, 0, 0.9999, "The share that the running mean of the gradients keeps in a step.")},
      {.max_iterations = 100});
  info.takes = kRegion | kRegularizer | kNonsmoothObjective | kSampledObjective;
  info.needs = kFiniteSum | kTermsInOneProcess | kExactProx;
  info.create = [](Context& context) -> std::unique_ptr<Method> {
    if (context.options.choice("update") == "adam" && !is_separable(context.problem)) {
      fail(ErrorCode::kUnsupported,
           "update = adam gives each variable its own step, and so takes only bounds and an l1 or elastic-net "
           "regularizer");
    }
    return std::make_unique<Sgd>(context);
  };
  return info;
}

}  // namespace thw
