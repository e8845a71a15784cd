// A declared function wraps another, and adds a prox or a conjugate by callback, or properties that the user asserts.
#include <cmath>

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"
#include "model/sets/parts.hpp"

namespace thw::prox {
namespace {

class DeclaredEvaluator final : public ForwardingEvaluator {
 public:
  DeclaredEvaluator(const std::pair<FunctionPtr, Declaration>& data, Workers& workers)
      : ForwardingEvaluator(data.first->evaluator(workers)),
        own_(data.second),
        input_(own_.prox != nullptr ? data.first->dimension() : 0) {}

  void prox(ConstVector v, double step, Vector out) override {
    if (own_.prox == nullptr) return base_->prox(v, step, out);
    input_.assign(v);
    kernels::fill(kUnwritten, out);
    enter_total_callback("prox", [&] { return own_.prox(own_.user, std::ssize(v), input_.data(), step, out.data()); });
    if (std::isnan(kernels::max_norm(out))) require_finite_output("prox", "out", out);
  }

  double conjugate(ConstVector y) override {
    if (own_.conjugate == nullptr) return base_->conjugate(y);
    double value = kUnwritten;
    if (!enter_callback("conjugate", [&] { return own_.conjugate(own_.user, std::ssize(y), y.data(), &value); }))
      return kInfinity;
    if (value != kInfinity) require_finite_output("conjugate", "value", {&value, 1});
    return value;
  }

  double conjugate_domain_scale(ConstVector y) override {
    if (own_.conjugate == nullptr) return base_->conjugate_domain_scale(y);
    return domain_scale_by_bisection([&](ConstVector scaled) { return conjugate(scaled); }, y);
  }

 private:
  const Declaration& own_;
  Buffer input_;
};

}  // namespace

FunctionPtr declared(FunctionPtr base, const Declaration& declaration) {
  checked_nonnegative(declaration.lipschitz, "lipschitz");
  const bool adds = declaration.prox != nullptr || declaration.conjugate != nullptr || declaration.nonsmooth ||
                    declaration.thread_safe || !base->traits().convex;
  if (!adds) return base;
  FunctionTraits traits = base->traits();
  traits.prox |= declaration.prox != nullptr;
  traits.conjugate |= declaration.conjugate != nullptr;
  traits.convex |= declaration.convex;
  traits.nonsmooth |= declaration.nonsmooth;
  traits.thread_safe |= declaration.thread_safe;
  if (declaration.nonsmooth) traits.smoothness = 0;
  if (declaration.lipschitz > 0) traits.lipschitz = declaration.lipschitz;
  return make_function<DeclaredEvaluator>(base->dimension(), std::move(traits), std::pair(base, declaration));
}

}  // namespace thw::prox
