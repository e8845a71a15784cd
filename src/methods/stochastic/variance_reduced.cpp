// SAG, SAGA and SVRG reduce the variance of stochastic gradients by means of stored ones. They therefore converge
// linearly on a strongly convex finite sum with a constant step. pass.hpp describes their steps.
//
// Schmidt, Le Roux and Bach, "Minimizing finite sums with the stochastic average gradient" (2017); Defazio, Bach and
// Lacoste-Julien, "SAGA" (2014); Xiao and Zhang, "A proximal stochastic gradient method with progressive variance
// reduction" (2014).
#include "methods/stochastic/methods.hpp"
#include "methods/stochastic/pass.hpp"
#include "methods/stochastic/pass_method.hpp"

namespace thw {
namespace {

using namespace stochastic;

class VarianceReduced final : public PassMethod {
 public:
  VarianceReduced(Context& context, Variant variant)
      // SAG's steps are biased and its objective oscillates, so its passes are compared with more past values.
      : PassMethod(context, variant == Variant::kSag ? 8 : 3),
        variant_(variant),
        pass_(has_distributed_terms(context.problem) ? make_distributed_pass(context, oracle_)
                                                     : make_local_pass(context, oracle_.term(), variant)) {}

 private:
  double run_pass(const Point& from, bool restart, Vector x) override {
    if (restart || variant_ == Variant::kSvrg) pass_->restart(from);
    // The theory of SAG, SAGA and SVRG asks for 1/16, 1/3 and less than 1/4 of 1/L. The steps 1/L for SAG and 1/(2L)
    // for the others are safe in practice, and a pass that fails is rejected.
    const double step = step_for(
        adapts_ || smoothness_ < 0 ? smoothness_ = pass_->prepare(from) * (variant_ == Variant::kSag ? 1 : 2) : 0);
    return pass_->run(step, draws(), x) ? step : kNaN;
  }

  Variant variant_;
  std::unique_ptr<Pass> pass_;
  double smoothness_ = -1;
};

template <Variant kVariant>
MethodInfo describe(std::string_view name, std::string_view summary, Features takes) {
  std::vector<OptionSpec> options;
  if (kVariant == Variant::kSvrg) {
    options.push_back(
        integer_option("snapshot_size", 0, 0, 1 << 30,
                       "The draws of a sampling oracle for a snapshot; with 0 their number grows with the passes."));
  }
  MethodInfo info = stochastic_method_info(name, summary, options, {});
  info.takes = takes;
  info.needs = kFiniteSum | kExactProx | (kVariant == Variant::kSvrg ? 0 : kTermsInOneProcess);
  info.create = construct<VarianceReduced, kVariant>;
  return info;
}

}  // namespace

MethodInfo sag_method() {
  return describe<Variant::kSag>("sag", "Steps along the mean of the last gradient of each term.", 0);
}

MethodInfo saga_method() {
  return describe<Variant::kSaga>("saga", "The unbiased form of sag, which also takes a prox.", kRegion | kRegularizer);
}

MethodInfo svrg_method() {
  return describe<Variant::kSvrg>("svrg",
                                  "Corrects each term's gradient by that at a snapshot, and so needs no table of them.",
                                  kRegion | kRegularizer | kSampledObjective);
}

}  // namespace thw
