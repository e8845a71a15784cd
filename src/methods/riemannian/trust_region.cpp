// The Riemannian trust-region method minimizes g's + s'Hess[s] / 2 in the tangent space by truncated conjugate
// gradients, and retracts the step to the manifold. It converges superlinearly near a minimum with a positive definite
// Hessian.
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
  return riemannian_method_info("riemannian-trust-region", "Newton steps on a manifold, inside an adaptive radius.",
                                std::move(own), construct<RiemannianTrustRegion>);
}

}  // namespace thw
