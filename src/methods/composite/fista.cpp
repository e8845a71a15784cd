// FISTA is the accelerated proximal gradient method for F = f + h. This form lets the step t both grow and shrink:
//
//   a^2 = t (A + a),  theta = a / (A + a),  y = x + theta (z - x),  x' = prox(y - t g(y)),  z' = x + (x' - x) / theta.
//
// Its invariant is that A (F - F*) + |z - x*|^2 / 2 never increases. Hence F - F* <= R^2 / (2A), which at t = 1/L is at
// most 2 L R^2 / (k+1)^2. Projecting z on the feasible region only lowers that sum, and keeps y where the objective may
// be evaluated.
//
// Beck and Teboulle, "A fast iterative shrinkage-thresholding algorithm for linear inverse problems" (2009);
// O'Donoghue and Candes, "Adaptive restart for accelerated gradient schemes" (2015).
#include "kernels/vector.hpp"
#include "methods/composite/proximal_iteration.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/momentum/constants.hpp"

namespace thw {
namespace composite {
namespace {

class Fista final : public ProximalIteration {
 public:
  explicit Fista(Context& context)
      : ProximalIteration(context, "backtracking"),
        by_gradient_(context.options.choice("restart") == "gradient"),
        // Without convexity, the gradient restart test alone does not keep the values from rising.
        by_value_(context.options.choice("restart") == "function" || (by_gradient_ && !oracle_.traits().convex)),
        momentum_(oracle_.dimension()),
        gradient_momentum_(oracle_.traits().quadratic ? oracle_.dimension() : 0),
        scratch_(oracle_.dimension()) {}

  void report(Result& result) const override {
    ProximalIteration::report(result);
    result.set("restarts", restarts_);
  }

 private:
  double theta(double size) const { return 2 / (1 + std::sqrt(1 + 4 * weight_sum_ / size)); }

  PointRef base_point(double size) override {
    const PointRef& here = oracle_.iterate().point;
    if (!has_momentum_) return here;
    const double weight = theta(size);
    PointRef y = oracle_.new_point();
    kernels::add_scaled(here->x, weight, momentum_, y->x);
    if (!gradient_momentum_.empty()) {
      // The gradient of a quadratic is extrapolated along with x, which saves one call in two.
      kernels::add_scaled(here->gradient, weight, gradient_momentum_, y->gradient);
      y->value =
          here->value + weight * (kernels::dot(here->gradient, momentum_) + kernels::dot(y->gradient, momentum_)) / 2;
      return y;
    }
    if (const Bounds* box = oracle_.region().box()) box->project(y->x);
    if (oracle_.evaluate_outside_region(y)) return y;
    restart();
    return here;
  }

  bool accept_step(const Point& y, const Iterate& next, double size) override {
    const Iterate& here = oracle_.iterate();
    if (has_momentum_ && by_value_ && next.objective() > here.objective() + noise()) return !restart();
    const double weight = theta(size);
    const double factor = 1 / weight - 1;
    const bool had_momentum = std::exchange(has_momentum_, false);
    weight_sum_ += size / weight;
    kernels::add_scaled(next.point->x, -1, here.point->x, momentum_);
    kernels::add_scaled(y.x, -1, next.point->x, scratch_);
    if (had_momentum && by_gradient_ && kernels::dot(scratch_, momentum_) > 0) {
      weight_sum_ = 0;
      ++restarts_;
    } else if (factor > 0) {
      scale_momentum(next, factor);
      has_momentum_ = true;
    }
    return true;
  }

  // Turns x' - x into z' - x', and projects z' on the region where that is needed.
  void scale_momentum(const Iterate& next, double factor) {
    kernels::scale(factor, momentum_, momentum_);
    const Region& region = oracle_.region();
    if (!gradient_momentum_.empty()) {
      kernels::add_scaled(next.point->gradient, -1, oracle_.iterate().point->gradient, gradient_momentum_);
      kernels::scale(factor, gradient_momentum_, gradient_momentum_);
    } else if (region.box() != nullptr || (region.set() != nullptr && !oracle_.traits().built_in)) {
      kernels::add_scaled(next.point->x, 1, momentum_, momentum_);
      region.project(momentum_);
      kernels::add_scaled(momentum_, -1, next.point->x, momentum_);
    }
  }

  bool restart() override {
    weight_sum_ = 0;
    if (has_momentum_) ++restarts_;
    return std::exchange(has_momentum_, false);
  }

  bool by_gradient_;
  bool by_value_;
  double weight_sum_ = 0;  // A
  bool has_momentum_ = false;
  int64_t restarts_ = 0;
  // These hold z - x and, for a quadratic, its product with the Hessian.
  Buffer momentum_;
  Buffer gradient_momentum_;
  Buffer scratch_;
};

}  // namespace
}  // namespace composite

MethodInfo fista_method() {
  return composite::proximal_method_info(
      "fista", "The proximal gradient method with momentum and restarts.",
      {choice_option("step", {"auto", "backtracking", "inverse-smoothness", "constant"},
                     "backtracking is an estimate of 1/L that grows and shrinks. auto takes the rule that the other "
                     "options suggest, or backtracking."),
       composite::step_size_option(), smoothness_option(),
       choice_option("restart", {"gradient", "function", "none"},
                     "Drop the momentum when it points uphill, when the value rises, or never."),
       composite::duality_gap_option()},
      construct<composite::Fista>);
}

}  // namespace thw
