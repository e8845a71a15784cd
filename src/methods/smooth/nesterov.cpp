// Nesterov's accelerated gradient method extrapolates to y = x + b (x - x_before), and steps to x' = y - g(y) / L. An
// unknown L is found by backtracking.
//
// The convex form has b = (t - 1) / t' with t' = (1 + sqrt(1 + 4 t^2)) / 2, and f - f* <= 2 L R^2 / (k + 1)^2. With mu
// known, b = (sqrt L - sqrt mu) / (sqrt L + sqrt mu), and the error falls like exp(-k sqrt(mu / L)).
//
// Nesterov, "A method of solving a convex programming problem with convergence rate O(1/k^2)" (1983). The restarts
// are from O'Donoghue and Candes, "Adaptive restart for accelerated gradient schemes" (2015).
#include <cmath>

#include "engine/common_options.hpp"
#include "engine/smooth/curvature.hpp"
#include "engine/smooth/gradient_certifier.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/direction.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/momentum/constants.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {
namespace {

// The descent lemma has the factor 1/2. This is slightly less, so that the true L passes despite rounding.
constexpr double kDescentLemmaFactor = 0.4999;

// With restarts, the estimate of L shrinks by this factor in each step. Without them it only grows, as the proof of the
// convex bound requires.
constexpr double kRelaxation = 0.9;
// Backtracking gives up after doubling L this many times.
constexpr int kMaxDoublings = 80;

class Nesterov final : public SmoothMethod {
 public:
  explicit Nesterov(Context& context)
      : SmoothMethod(context),
        constants_(known_constants(context.options, oracle_.traits())),
        backtracking_(constants_.smoothness == 0),
        restart_(context.options.choice("restart")),
        last_move_(oracle_.dimension()) {}

  Step step() override {
    const double patience =
        10 * (constants_.strong_convexity > 0 ? std::sqrt(constants_.smoothness / constants_.strong_convexity) : t_);
    PointRef point = stagnation_.is_stuck(std::min(patience, 1000.0)) ? PointRef() : gradient_step();
    while (!point) {
      if (!oracle_.refine_differences()) return Step::kStalled;
      stagnation_.reset();
      drop_momentum();
      if (backtracking_) constants_.smoothness = 0;
      point = gradient_step();
    }
    const Point& here = *oracle_.iterate();
    kernels::add_scaled(point->x, -1, here.x, last_move_);
    t_ = t_ == 0 ? 1 : next_t();
    const bool uphill = restart_ == "gradient" ? kernels::dot(extrapolated_->gradient, last_move_) > 0
                                               : point->value > here.value + floor_.noise();
    if (restart_ != "none" && uphill) t_ = 0;
    if (restart_ != "none" && backtracking_)
      constants_.smoothness = std::max(kRelaxation * constants_.smoothness, constants_.strong_convexity);
    floor_.note_decrease(here.value - point->value);
    if (!backtracking_) stagnation_.allow_increase();
    stagnation_.observe(point->value, point->measure, floor_.noise());
    extrapolated_ = {};
    oracle_.accept(std::move(point));
    return Step::kMoved;
  }

  void report(Result& result) const override { result.set("smoothness", constants_.smoothness); }

 private:
  double next_t() const { return (1 + std::sqrt(1 + 4 * t_ * t_)) / 2; }

  double momentum() const {
    if (t_ == 0) return 0;
    const double root = std::sqrt(std::min(1.0, constants_.strong_convexity / constants_.smoothness));
    return root > 0 ? (1 - root) / (1 + root) : (t_ - 1) / next_t();
  }

  void drop_momentum() {
    t_ = 0;
    extrapolated_ = oracle_.iterate();
  }

  // Returns the first estimate of L. Since |H g| / |g| is at most L, doubling from it never passes 2 L.
  double first_smoothness() {
    const Point& here = *oracle_.iterate();
    Curvature curvature(oracle_, ProductKind::kForwardIfNeeded);
    curvature.move_to(here);
    curvature.multiply(here.gradient, last_move_);
    const double length = kernels::norm(here.gradient);
    const double estimate = kernels::norm(last_move_) / length;
    return estimate > 0 ? estimate : length / first_step_length(here.x);
  }

  void extrapolate() {
    if (momentum() == 0) {
      extrapolated_ = oracle_.iterate();
      return;
    }
    PointRef point = oracle_.point_along(*oracle_.iterate(), momentum(), last_move_);
    if (!oracle_.evaluate(point)) return drop_momentum();
    extrapolated_ = std::move(point);
  }

  // Takes the gradient step from the extrapolated point. Returns null if backtracking finds no acceptable step.
  PointRef gradient_step() {
    if (oracle_.iterate()->measure == 0) return {};
    if (constants_.smoothness == 0) constants_.smoothness = first_smoothness();
    if (!extrapolated_) extrapolate();
    THW_INVARIANT(extrapolated_);
    const double slope = -kernels::dot(extrapolated_->gradient, extrapolated_->gradient);
    floor_.begin(extrapolated_->value, slope);
    double step = 1 / constants_.smoothness;
    for (int doubling = 0; doubling < kMaxDoublings; ++doubling, step /= 2) {
      if (backtracking_) constants_.smoothness = 1 / step;
      PointRef point = oracle_.point_along(*extrapolated_, -step, extrapolated_->gradient);
      if (!oracle_.evaluate(point)) continue;
      const Trial trial{step, point->value - extrapolated_->value,
                        -kernels::dot(point->gradient, extrapolated_->gradient)};
      floor_.learn(trial);
      if (!backtracking_ || floor_.rise(trial) <= kDescentLemmaFactor * step * slope) return point;
    }
    return {};
  }

  Constants constants_;
  bool backtracking_;
  std::string_view restart_;
  // The momentum parameter t is 0 before the first step and after a restart.
  double t_ = 0;
  Buffer last_move_;
  PointRef extrapolated_;
  RoundingFloor floor_;
  Stagnation stagnation_;
};

}  // namespace

MethodInfo nesterov_method() {
  return {.name = "nesterov",
          .family = "smooth",
          .summary = "Accelerated gradient steps, optimal among first-order methods on convex problems.",
          .options = option_table(
              "nesterov", {smoothness_option(), strong_convexity_option(),
                           choice_option("restart", {"gradient", "function", "none"},
                                         "Drop the momentum when it points uphill, when the value rises, or never.")}),
          .create = construct<Nesterov>};
}

}  // namespace thw
