// The Riemannian trust-region method: truncated conjugate gradients minimize g's + s'Hess[s] / 2 in the tangent space,
// and the step is retracted. Near a minimum whose Hessian is definite it converges superlinearly.
//
// Absil, Baker and Gallivan, "Trust-region methods on Riemannian manifolds" (2007).
#include "methods/riemannian/methods.hpp"
#include "methods/smooth/second_order/inexact_step.hpp"
#include "methods/smooth/second_order/trust_region_loop.hpp"

namespace thw {
namespace {

class RiemannianTrustRegion final : public TrustRegionLoop {
 public:
  explicit RiemannianTrustRegion(Context& context) : TrustRegionLoop(context), step_(oracle_, context.options) {}

 private:
  ModelStep& model() override { return step_; }

  InexactStep step_;
};

}  // namespace

MethodInfo riemannian_trust_region_method() {
  std::vector<OptionSpec> own = inexact_step_options();
  std::erase_if(own, [](const OptionSpec& spec) { return spec.name == "preconditioner"; });
  own.insert(own.begin(), radius_option());
  return {.name = "riemannian-trust-region",
          .family = "riemannian",
          .summary = "Newton steps on a manifold, inside an adaptive radius.",
          .options = option_table("riemannian-trust-region", std::move(own), kRiemannianDefaults),
          .takes = kManifold,
          .needs = kOnManifold,
          .create = construct<RiemannianTrustRegion>};
}

}  // namespace thw
