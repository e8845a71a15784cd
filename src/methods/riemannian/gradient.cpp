// Riemannian gradient descent with momentum: d' = -g' + beta T d with beta <= momentum, and x' = R(a d') for a step a
// from a line search. Momentum that works against the gradient is dropped.
//
// Absil, Mahony and Sepulchre, "Optimization Algorithms on Matrix Manifolds" (2008), chapters 4 and 8.
#include "engine/smooth/point.hpp"
#include "methods/riemannian/carried_direction.hpp"
#include "methods/riemannian/methods.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"

namespace thw {
namespace {

class MomentumDirection final : public CarriedDirection {
 public:
  MomentumDirection(size_t dimension, double momentum) : CarriedDirection(dimension, 0.1), momentum_(momentum) {}

 private:
  // More than the ratio of the squared gradients, which conjugate gradients would take, only slows a fast descent.
  double beta(const Move& move, ConstVector /*carried*/, double /*slope*/) override {
    const double ratio =
        move.to.tangent->space->norm(move.to.gradient) / move.from.tangent->space->norm(move.from.gradient);
    return std::min(momentum_, ratio * ratio);
  }

  double momentum_;
};

std::unique_ptr<Method> create_riemannian_gradient(Context& context) {
  const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
    return std::make_unique<MomentumDirection>(oracle.dimension(), context.options.real("momentum"));
  };
  return std::make_unique<Descent>(context, make_direction, make_line_search(context.options));
}

}  // namespace

MethodInfo riemannian_gradient_method() {
  return {.name = "riemannian-gradient",
          .family = "riemannian",
          .summary = "Steps against the Riemannian gradient, with transported momentum.",
          .options =
              option_table("riemannian-gradient",
                           {real_option("momentum", 0.9, 0, 0.9999,
                                        "The largest share of the last direction that is kept; 0 is steepest descent."),
                            line_search_option(), decrease_option(), curvature_option(0.9)},
                           kRiemannianDefaults),
          .takes = kManifold,
          .needs = kOnManifold,
          .create = create_riemannian_gradient};
}

}  // namespace thw
