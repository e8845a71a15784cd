// This file holds the Huber and hinge functions, each summed over the entries of x.
#include <cmath>

#include "kernels/vector.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"
#include "model/sets/parts.hpp"

namespace thw::prox {
namespace {

class Huber final : public ClosedForm {
 public:
  Huber(size_t n, double delta)
      : ClosedForm(n, nonsmooth_traits(delta * std::sqrt(static_cast<double>(n)))), delta_(delta) {
    FunctionTraits& traits = edit_traits();
    traits.nonsmooth = false;
    traits.hessian_product = traits.hessian_diagonal = true;
    traits.smoothness = 1;
  }

  double evaluate(ConstVector x, Vector gradient) const override {
    double value = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      const double slope = std::clamp(x[i], -delta_, delta_);
      value += slope * (x[i] - slope / 2);
      if (!gradient.empty()) gradient[i] = slope;
    }
    return value;
  }

  void prox(ConstVector v, double step, Vector out) const override {
    for (size_t i = 0; i < v.size(); ++i) {
      const double shrunk = v[i] / (1 + step);
      out[i] = std::abs(shrunk) <= delta_ ? shrunk : v[i] - std::copysign(step * delta_, v[i]);
    }
  }

  double conjugate(ConstVector y) const override {
    return kernels::max_norm(y) <= delta_ * (1 + kMembershipSlack) ? kernels::dot(y, y) / 2 : kInfinity;
  }
  double conjugate_domain_scale(ConstVector y) const override {
    return delta_ / std::max(kernels::max_norm(y), delta_);
  }
  double curvature(size_t /*i*/, double entry) const override { return std::abs(entry) <= delta_ ? 1 : 0; }

 private:
  double delta_;
};

class Hinge final : public ClosedForm {
 public:
  explicit Hinge(size_t n) : ClosedForm(n, nonsmooth_traits(std::sqrt(static_cast<double>(n)))) {}

  double evaluate(ConstVector x, Vector gradient) const override {
    double value = 0;
    for (const double entry : x) value += std::max(1 - entry, 0.0);
    for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = x[i] < 1 ? -1 : 0;
    return value;
  }

  void prox(ConstVector v, double step, Vector out) const override {
    for (size_t i = 0; i < v.size(); ++i) out[i] = std::max(v[i], std::min(v[i] + step, 1.0));
  }

  // The conjugate is the sum of y on the box [-1, 0]^n, and infinite outside it.
  double conjugate(ConstVector y) const override {
    const auto [lowest, highest] = std::ranges::minmax(y);
    return lowest >= -1 - kMembershipSlack && highest <= kMembershipSlack ? kernels::sum(y) : kInfinity;
  }

  double conjugate_domain_scale(ConstVector y) const override {
    const auto [lowest, highest] = std::ranges::minmax(y);
    return std::min(1 / std::max(-lowest, 1.0), highest > kMembershipSlack ? 0.0 : 1.0);
  }
};

}  // namespace

FunctionPtr huber(size_t n, double delta) {
  require(delta > 0 && delta < kInfinity, "delta must be positive and finite, not {}", delta);
  return std::make_shared<Huber>(n, delta);
}

FunctionPtr hinge(size_t n) { return std::make_shared<Hinge>(n); }

}  // namespace thw::prox
