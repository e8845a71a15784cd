// Riemannian gradient descent with momentum searches along d' = -g' + beta T d, where T is the vector transport and
// beta is at most the option `momentum`. It steps to x' = R(a d') for the retraction R and a step a from a line search.
//
// Absil, Mahony and Sepulchre, "Optimization Algorithms on Matrix Manifolds" (2008), chapters 4 and 8.
#include "engine/smooth/point.hpp"
#include "methods/riemannian/methods.hpp"
#include "methods/riemannian/transported_direction.hpp"
#include "methods/smooth/descent.hpp"

namespace thw {
namespace {

// The momentum is dropped if it leaves less than this fraction of the slope of steepest descent.
constexpr double kMinMomentumDescent = 0.1;

class MomentumDirection final : public TransportedDirection {
 public:
  MomentumDirection(const Oracle& oracle, const Options& options)
      : TransportedDirection(oracle.dimension(), kMinMomentumDescent), momentum_(options.real("momentum")) {}

 private:
  // Beta is capped by the Fletcher-Reeves value, because more momentum only slows a descent that is already fast.
  double beta(const Move& move, ConstVector /*transported*/, double /*slope*/) override {
    const double ratio =
        move.to.tangent->space->norm(move.to.gradient) / move.from.tangent->space->norm(move.from.gradient);
    return std::min(momentum_, ratio * ratio);
  }

  double momentum_;
};

}  // namespace

MethodInfo riemannian_gradient_method() {
  return riemannian_method_info(
      "riemannian-gradient", "Steps against the Riemannian gradient, with transported momentum.",
      {real_option("momentum", 0.9, 0, 0.9999,
                   "The largest share of the last direction that is kept; 0 is steepest descent."),
       line_search_option(), decrease_option(), curvature_option(0.9)},
      construct_descent<MomentumDirection>);
}

}  // namespace thw
