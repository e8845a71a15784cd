// The nonlinear conjugate gradient method searches along d' = -g' + beta d. The formulas for beta are in
// conjugate_rules.hpp.
//
// With exact line searches on a quadratic, every formula reduces to linear CG. Every direction has sufficient descent,
// because one that does not is replaced by -g'.
//
// Hager and Zhang, "A survey of nonlinear conjugate gradient methods" (2006).
#include <cmath>

#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/conjugate_rules.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/preconditioned_direction.hpp"

namespace thw {
namespace {

// Powell's rule restarts when the dot product of successive gradients exceeds this fraction of g'.g'.
constexpr double kPowellOverlap = 0.2;

class ConjugateGradientDirection final : public Direction {
 public:
  ConjugateGradientDirection(const Options& options, size_t dimension, bool well_scaled)
      : formula_(options.choice("beta")),
        period_(options.integer("restart_period")),
        powell_(options.enabled("powell_restart")),
        well_scaled_(well_scaled),
        last_(dimension),
        change_(dimension) {}

  Proposal propose(IterateView at, Buffer& direction) override {
    const double squared = kernels::dot(at.gradient, at.gradient);
    earlier_squared_ = squared;
    kernels::combine(-1, at.gradient, beta_, last_, direction);
    slope_ = kernels::dot(direction, at.gradient);
    if (!(slope_ <= -kSufficientDescent * squared)) {
      kernels::scale(-1, at.gradient, direction);
      slope_ = -squared;
      since_restart_ = 0;
    }
    last_.assign(direction);
    if (!(last_decrease_ > 0)) return {slope_, well_scaled_ ? 1 : first_step_length(at.x) / std::sqrt(squared)};
    // One guess for the step repeats the last first-order decrease, and another assumes the last curvature. Their
    // geometric mean needs fewer calls than either.
    if (!(curvature_ > 0)) return {slope_, last_decrease_ / -slope_};
    return {slope_, std::sqrt(last_decrease_ / curvature_) / kernels::norm(direction)};
  }

  void update(const Move& move) override {
    const Buffer& g = move.to.gradient;
    kernels::add_scaled(g, -1, move.from.gradient, change_);
    const double squared = kernels::dot(g, g);
    const double gy = kernels::dot(g, change_);
    const auto dot = [](ConstVector u, ConstVector v) { return kernels::dot(u, v); };
    beta_ = conjugate_beta(formula_, {last_, change_, squared, gy, earlier_squared_, slope_}, dot);
    const bool overlapping = powell_ && std::abs(squared - gy) >= kPowellOverlap * squared;
    if (++since_restart_ == period_ || overlapping || !std::isfinite(beta_)) beta_ = 0;
    if (beta_ == 0) since_restart_ = 0;
    last_decrease_ = -move.first_slope;
    const double taken = move.first_slope / slope_;
    curvature_ = (move.last_slope - move.first_slope) / (taken * taken * kernels::dot(last_, last_));
  }

  bool restart() override {
    beta_ = 0;
    since_restart_ = 0;
    return std::exchange(last_decrease_, 0) != 0;
  }

 private:
  std::string_view formula_;
  int64_t period_;
  bool powell_;
  bool well_scaled_;
  Buffer last_;
  Buffer change_;
  double beta_ = 0;
  double slope_ = 0;
  double earlier_squared_ = 0;
  // These are -g.s and s.y / s.s for the last step s.
  double last_decrease_ = 0;
  double curvature_ = 0;
  int64_t since_restart_ = 0;
};

std::unique_ptr<Method> create_nonlinear_cg(Context& context) {
  return make_descent(context, [&](Oracle& oracle) {
    return preconditioned(context.options, oracle, [&](const ScaledSpace& frame) -> std::unique_ptr<Direction> {
      return std::make_unique<ConjugateGradientDirection>(context.options, oracle.dimension(), frame.well_scaled);
    });
  });
}

}  // namespace

MethodInfo nonlinear_cg_method() {
  return {
      .name = "nonlinear-cg",
      .family = "smooth",
      .summary = "Nonlinear conjugate gradients, in a few vectors of memory.",
      .options = option_table(
          "nonlinear-cg",
          {beta_option(),
           integer_option("restart_period", 0, 0, kUnlimited,
                          "Go back to the gradient after this many steps; 0 never does."),
           switch_option("powell_restart", false, "Go back to the gradient when two in a row are far from orthogonal."),
           line_search_option(), decrease_option(), curvature_option(0.1), preconditioner_option()}),
      .create = create_nonlinear_cg};
}

}  // namespace thw
