// The accelerated proximal gradient method, in a form that lets the step t change both ways:
//
//   a^2 = t (A + a),  theta = a / (A + a),  y = x + theta (z - x),  x' = prox(y - t g(y)),  z' = x + (x' - x) / theta.
//
// A (F - F*) + |z - x*|^2 / 2 never rises, so F - F* <= R^2 / (2A), which at t = 1/L is at most 2 L R^2 / (k+1)^2.
// Projecting z on the region only lowers that sum, and keeps y where the objective is meant to be called.
//
// Beck and Teboulle, "A fast iterative shrinkage-thresholding algorithm for linear inverse problems" (2009);
// O'Donoghue and Candes, "Adaptive restart for accelerated gradient schemes" (2015).
#include "kernels/vector.hpp"
#include "methods/composite/methods.hpp"
#include "methods/composite/proximal_iteration.hpp"
#include "methods/smooth/momentum/constants.hpp"

namespace thw {
namespace composite {
namespace {

class Fista final : public ProximalIteration {
 public:
  explicit Fista(Context& context)
      : ProximalIteration(context, "backtracking"),
        by_gradient_(context.options.choice("restart") == "gradient"),
        // Without convexity the gradient's test alone does not keep the values down.
        by_value_(context.options.choice("restart") == "function" || (by_gradient_ && !oracle_.traits().convex)),
        lead_(oracle_.dimension()),
        gradient_lead_(oracle_.traits().quadratic ? oracle_.dimension() : 0),
        scratch_(oracle_.dimension()) {}

  void report(Result& result) const override {
    ProximalIteration::report(result);
    result.set("restarts", restarts_);
  }

 private:
  double theta(double size) const { return 2 / (1 + std::sqrt(1 + 4 * sum_ / size)); }

  PointRef origin(double size) override {
    const PointRef& here = oracle_.iterate().point;
    if (!moving_) return here;
    const double share = theta(size);
    PointRef y = oracle_.new_point();
    kernels::add_scaled(here->x, share, lead_, y->x);
    if (!gradient_lead_.empty()) {
      // The gradient of a quadratic is extrapolated along with x, which saves one call in two.
      kernels::add_scaled(here->gradient, share, gradient_lead_, y->gradient);
      y->value = here->value + share * (kernels::dot(here->gradient, lead_) + kernels::dot(y->gradient, lead_)) / 2;
      return y;
    }
    if (const Bounds* box = oracle_.region().box()) box->project(y->x);
    if (oracle_.evaluate_aside(y)) return y;
    restart();
    return here;
  }

  bool admit(const Point& y, const Iterate& next, double size) override {
    const Iterate& here = oracle_.iterate();
    if (moving_ && by_value_ && next.objective() > here.objective() + noise()) return !restart();
    const double share = theta(size);
    const double stretch = 1 / share - 1;
    const bool had_momentum = std::exchange(moving_, false);
    sum_ += size / share;
    kernels::add_scaled(next.point->x, -1, here.point->x, lead_);
    kernels::add_scaled(y.x, -1, next.point->x, scratch_);
    if (had_momentum && by_gradient_ && kernels::dot(scratch_, lead_) > 0) {
      sum_ = 0;
      ++restarts_;
    } else if (stretch > 0) {
      stretch_lead(next, stretch);
      moving_ = true;
    }
    return true;
  }

  void stretch_lead(const Iterate& next, double stretch) {
    kernels::scale(stretch, lead_, lead_);
    const Region& region = oracle_.region();
    if (!gradient_lead_.empty()) {
      kernels::add_scaled(next.point->gradient, -1, oracle_.iterate().point->gradient, gradient_lead_);
      kernels::scale(stretch, gradient_lead_, gradient_lead_);
    } else if (region.box() != nullptr || (region.set() != nullptr && !oracle_.traits().built_in)) {
      kernels::add_scaled(next.point->x, 1, lead_, lead_);
      region.project(lead_);
      kernels::add_scaled(lead_, -1, next.point->x, lead_);
    }
  }

  bool restart() override {
    sum_ = 0;
    if (moving_) ++restarts_;
    return std::exchange(moving_, false);
  }

  bool by_gradient_;
  bool by_value_;
  double sum_ = 0;  // A
  bool moving_ = false;
  int64_t restarts_ = 0;
  // z - x, and for a quadratic its product with the Hessian.
  Buffer lead_;
  Buffer gradient_lead_;
  Buffer scratch_;
};

}  // namespace
}  // namespace composite

MethodInfo fista_method() {
  return {.name = "fista",
          .family = "composite",
          .summary = "The proximal gradient method with momentum and restarts.",
          .options = option_table(
              "fista",
              {choice_option("step", {"auto", "backtracking", "inverse-smoothness", "constant"},
                             "backtracking is an estimate of 1/L that grows and shrinks. auto takes the rule that the "
                             "other options suggest, or backtracking."),
               composite::step_size_option(), smoothness_option(),
               choice_option("restart", {"gradient", "function", "none"},
                             "Drop the momentum when it points uphill, when the value rises, or never."),
               composite::duality_gap_option()},
              composite::kProximalDefaults),
          .problem_class = ProblemClass::kComposite,
          .takes = kRegion | kRegularizer,
          .needs = kExactProx,
          .create = construct<composite::Fista>};
}

}  // namespace thw
