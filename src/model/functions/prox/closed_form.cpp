#include "model/functions/prox/closed_form.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/sets/parts.hpp"

namespace thw::prox {
namespace {

// The bisection determines this many bits of the result.
constexpr int kBisectionBits = 44;

class ClosedFormEvaluator final : public Evaluator {
 public:
  explicit ClosedFormEvaluator(const ClosedForm& function) : function_(function) {}

  double evaluate(ConstVector x, Vector gradient) override { return function_.evaluate(x, gradient); }
  void prox(ConstVector v, double step, Vector out) override { function_.prox(v, step, out); }
  double conjugate(ConstVector y) override { return function_.conjugate(y); }
  double conjugate_domain_scale(ConstVector y) override { return function_.conjugate_domain_scale(y); }
  double dual_norm(ConstVector y) override { return function_.dual_norm(y); }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    if (!function_.traits().hessian_product) return Evaluator::hessian_product(x, v, out);
    for (size_t i = 0; i < x.size(); ++i) out[i] = function_.curvature(i, x[i]) * v[i];
  }

  void hessian_diagonal(ConstVector x, Vector out) override {
    if (!function_.traits().hessian_diagonal) return Evaluator::hessian_diagonal(x, out);
    for (size_t i = 0; i < x.size(); ++i) out[i] = function_.curvature(i, x[i]);
  }

 private:
  const ClosedForm& function_;
};

}  // namespace

void copy_weights(ConstVector weights, Vector out) {
  for (size_t j = 0; j < weights.size(); ++j) {
    require(weights[j] >= 0 && weights[j] < kInfinity, "weights[{}] must be finite and not negative, not {}", j,
            weights[j]);
    out[j] = weights[j];
  }
}

double domain_scale_by_bisection(FunctionRef<double(ConstVector)> conjugate, ConstVector y) {
  Buffer scaled(y.size());
  const auto finite_at = [&](double fraction) {
    kernels::scale(fraction, y, scaled);
    return conjugate(scaled) < kInfinity;
  };
  if (finite_at(1)) return 1;
  if (!finite_at(0)) return 0;
  double fraction = 0;
  for (int bit = 1; bit <= kBisectionBits; ++bit) {
    const double trial = fraction + std::ldexp(1.0, -bit);
    if (finite_at(trial)) fraction = trial;
  }
  return fraction;
}

FunctionTraits nonsmooth_traits(double lipschitz) {
  return {.gradient = true,
          .nonsmooth = true,
          .prox = true,
          .conjugate = true,
          .lipschitz = lipschitz,
          .built_in = true,
          .convex = true};
}

std::unique_ptr<Evaluator> ClosedForm::evaluator(Workers& /*workers*/) const {
  return std::make_unique<ClosedFormEvaluator>(*this);
}

double Norm::conjugate(ConstVector y) const { return dual_norm(y) <= 1 + kMembershipSlack ? 0 : kInfinity; }

double Norm::conjugate_domain_scale(ConstVector y) const { return 1 / std::max(dual_norm(y), 1.0); }

}  // namespace thw::prox
