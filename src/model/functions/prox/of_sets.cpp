// The indicator and the support function of a set are each other's conjugates.
#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"
#include "model/sets/parts.hpp"

namespace thw::prox {
namespace {

double indicator_value(const Set& set, ConstVector x) {
  const double size = kernels::max_norm(x);
  if (std::isnan(size)) return kInfinity;
  return known_violation(set, x) <= kMembershipSlack * std::max(size, 1.0) ? 0 : kInfinity;
}

class SetFunction : public ClosedForm {
 public:
  explicit SetFunction(SetPtr set) : ClosedForm(set->dimension(), nonsmooth_traits(0)), set_(std::move(set)) {
    edit_traits().prox = set_->traits().projection;
  }

 protected:
  const Set& set() const { return *set_; }

 private:
  SetPtr set_;
};

class Indicator final : public SetFunction {
 public:
  explicit Indicator(SetPtr own) : SetFunction(std::move(own)) { edit_traits().conjugate = set().has_support(); }

  double evaluate(ConstVector x, Vector gradient) const override {
    const double value = indicator_value(set(), x);
    kernels::fill(0, gradient);
    return value;
  }
  void prox(ConstVector v, double /*step*/, Vector out) const override { set().project(v, out); }
  double conjugate(ConstVector y) const override { return set().support(y, {}); }
  // The conjugate is finite on a cone, so scaling y cannot make it finite.
  double conjugate_domain_scale(ConstVector y) const override {
    return set().traits().bounded || conjugate(y) < kInfinity ? 1 : 0;
  }
};

class SupportFunction final : public SetFunction {
 public:
  explicit SupportFunction(SetPtr own) : SetFunction(std::move(own)) { edit_traits().conjugate = set().can_separate(); }

  double evaluate(ConstVector x, Vector gradient) const override {
    return std::isnan(kernels::max_norm(x)) ? kNaN : set().support(x, gradient);
  }

  // This is Moreau's identity, in a form that gives exact zeros where the projection changes nothing.
  void prox(ConstVector v, double step, Vector out) const override {
    Buffer scaled(v.size());
    for (size_t i = 0; i < v.size(); ++i) scaled[i] = v[i] / step;
    if (std::isnan(kernels::max_norm(scaled))) fail(ErrorCode::kNumerical, "v / step overflows; take a longer step");
    set().project(scaled, out);
    // The difference carries the rounding of v / step, which would leave the domain if the set is unbounded.
    const double rounding = set().traits().bounded ? 0 : 16 * kEpsilon * kernels::norm(scaled);
    kernels::add_scaled(scaled, -1, out, out);
    kernels::scale(kernels::max_norm(out) <= rounding ? 0 : step, out, out);
  }

  double conjugate(ConstVector y) const override { return indicator_value(set(), y); }
  double conjugate_domain_scale(ConstVector y) const override {
    return domain_scale_by_bisection([&](ConstVector scaled) { return conjugate(scaled); }, y);
  }
};

}  // namespace

FunctionPtr indicator(SetPtr set) { return std::make_shared<Indicator>(std::move(set)); }

FunctionPtr support_function(SetPtr set) {
  if (!set->has_support()) {
    fail(ErrorCode::kUnsupported, "the support function of this {} takes linear minimization, which it lacks",
         set->traits().name);
  }
  return std::make_shared<SupportFunction>(std::move(set));
}

}  // namespace thw::prox
