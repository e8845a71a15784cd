// The trust-region Newton method: each step minimizes g's + s'Hs / 2 within a radius, by truncated conjugate gradients
// or exactly. The exact form sees all negative curvature, and so leaves a saddle.
//
// Conn, Gould and Toint, "Trust-Region Methods" (2000).
#include "base/error.hpp"
#include "engine/common_options.hpp"
#include "methods/smooth/methods.hpp"
#include "methods/smooth/second_order/exact_step.hpp"
#include "methods/smooth/second_order/inexact_step.hpp"
#include "methods/smooth/second_order/trust_region_loop.hpp"

namespace thw {
namespace {

// An eigendecomposition of this order takes about a millisecond; a Hessian from products costs n of them.
constexpr size_t kExactOrderWithEntries = 100;
constexpr size_t kExactOrderFromProducts = 10;

bool wants_exact(const Options& options, const Oracle& oracle) {
  const std::string_view choice = options.choice("subproblem");
  if (choice == "exact" && oracle.bounds() != nullptr)
    fail(ErrorCode::kUnsupported, "subproblem = exact takes no bounds");
  if (choice != "auto") return choice == "exact";
  const FunctionTraits& traits = oracle.traits();
  // Built-in convex functions have no saddle, and CG gets their preconditioner.
  if (oracle.bounds() != nullptr || traits.convex || options.is_set("forcing") || options.is_set("hessian_products"))
    return false;
  return oracle.dimension() <=
         (traits.hessian || traits.hessian_pattern ? kExactOrderWithEntries : kExactOrderFromProducts);
}

class TrustRegion final : public TrustRegionLoop {
 public:
  explicit TrustRegion(Context& context) : TrustRegionLoop(context) {
    wants_exact(context.options, oracle_) ? void(exact_.emplace(oracle_))
                                          : void(inexact_.emplace(oracle_, context.options));
  }

  bool is_content() override {
    if (!exact_ || oracle_.traits().convex) return true;
    prepare();
    return !exact_->has_negative_curvature();
  }

 private:
  ModelStep& model() override { return exact_ ? static_cast<ModelStep&>(*exact_) : *inexact_; }

  std::optional<ExactStep> exact_;
  std::optional<InexactStep> inexact_;
};

}  // namespace

MethodInfo trust_region_method() {
  std::vector<OptionSpec> own = inexact_step_options();
  own.insert(own.begin(), {choice_option("subproblem", {"auto", "cg", "exact"},
                                         "auto solves it exactly for few variables and no bounds."),
                           radius_option()});
  return {.name = "trust-region",
          .family = "smooth",
          .summary = "Newton steps inside an adaptive radius, with bounds. The exact form leaves saddles.",
          .options = option_table("trust-region", std::move(own)),
          .takes = kBounds,
          .create = construct<TrustRegion>};
}

}  // namespace thw
