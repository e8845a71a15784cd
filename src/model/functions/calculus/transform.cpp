// A transform of f is g(x) = a f(x - c) + l'x + k. For a > 0 its prox and its conjugate are
//
//   prox of t g at v = c + (prox of t a f at v - t l - c),    g*(y) = a f*((y - l) / a) + (y - l)'c - k.
#include <cmath>

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"
#include "model/functions/calculus/nesting.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"

namespace thw::calculus {
namespace {

// An empty vector stands for zero.
struct Transform {
  FunctionPtr f;
  double factor = 1;
  Buffer center;
  Buffer linear;
  double constant = 0;
};

class TransformEvaluator final : public Evaluator {
 public:
  TransformEvaluator(const Transform& own, Workers& workers)
      : own_(own), f_(own.f->evaluator(workers)), work_(own.f->dimension()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    return finish(evaluate_part(*f_, from_center(x), gradient), x, gradient);
  }
  double evaluate_batch(ConstVector x, std::span<const int64_t> indices, Vector gradient) override {
    return finish(f_->evaluate_batch(from_center(x), indices, gradient), x, gradient);
  }
  void evaluate_many(ConstVector points, Vector values) override {
    if (!own_.center.empty() || !own_.f->traits().by_population) return Evaluator::evaluate_many(points, values);
    f_->evaluate_many(points, values);
    const size_t n = work_.size();
    for (size_t k = 0; k < values.size(); ++k) values[k] = finish(values[k], points.subspan(k * n, n), {});
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    f_->hessian_product(from_center(x), v, out);
    rescale(out);
  }
  void hessian_diagonal(ConstVector x, Vector out) override {
    f_->hessian_diagonal(from_center(x), out);
    rescale(out);
  }
  void hessian(ConstVector x, UpperTriangle out) override {
    f_->hessian(from_center(x), out);
    for (size_t j = 0; j < out.order; ++j) rescale({&out.at(0, j), j + 1});
  }
  void sparse_hessian(ConstVector x, Vector values) override {
    f_->sparse_hessian(from_center(x), values);
    rescale(values);
  }
  Linearization linearization() const override { return f_->linearization(); }

  void prox(ConstVector v, double step, Vector out) override {
    if (own_.factor < 0) return Evaluator::prox(v, step, out);
    f_->prox(from_center(subtract(v, step, own_.linear)), step * own_.factor, out);
    if (!own_.center.empty()) kernels::add_scaled(out, 1, own_.center, out);
  }

  double conjugate(ConstVector y) override {
    if (own_.factor < 0) return Evaluator::conjugate(y);
    const ConstVector slope = subtract(y, 1, own_.linear);
    const double by_center = own_.center.empty() ? 0 : kernels::dot(slope, own_.center);
    return own_.factor * f_->conjugate(divided(slope)) + by_center - own_.constant;
  }

  double conjugate_domain_scale(ConstVector y) override {
    if (own_.linear.empty() && own_.factor > 0) return f_->conjugate_domain_scale(divided(y));
    return prox::domain_scale_by_bisection([&](ConstVector scaled) { return conjugate(scaled); }, y);
  }

  double dual_norm(ConstVector y) override {
    const bool multiple = own_.center.empty() && own_.linear.empty() && own_.constant == 0 && own_.factor > 0;
    return multiple ? f_->dual_norm(y) / own_.factor : kNaN;
  }

 private:
  // Turns the value and the gradient of f into those of g.
  double finish(double value, ConstVector x, Vector gradient) const {
    if (!std::isfinite(value)) return kInfinity;
    rescale(gradient);
    if (own_.linear.empty()) return own_.factor * value + own_.constant;
    if (!gradient.empty()) kernels::add_scaled(gradient, 1, own_.linear, gradient);
    return own_.factor * value + kernels::dot(own_.linear, x) + own_.constant;
  }
  ConstVector subtract(ConstVector x, double multiple, ConstVector term) {
    if (term.empty()) return x;
    kernels::add_scaled(x, -multiple, term, work_);
    return work_;
  }
  ConstVector from_center(ConstVector x) { return subtract(x, 1, own_.center); }
  ConstVector divided(ConstVector y) {
    if (own_.factor == 1) return y;
    for (size_t i = 0; i < y.size(); ++i) work_[i] = y[i] / own_.factor;
    return work_;
  }
  void rescale(Vector values) const {
    if (own_.factor != 1) kernels::scale(own_.factor, values, values);
  }

  const Transform& own_;
  std::unique_ptr<Evaluator> f_;
  Buffer work_;
};

using Transformed = BasicFunction<Transform, TransformEvaluator>;

// Returns u + multiple v, where an empty vector stands for zero.
Buffer combination(ConstVector u, double multiple, ConstVector v) {
  Buffer sum = u.empty() ? Buffer(v.size()) : Buffer(u);
  if (!v.empty()) kernels::add_scaled(sum, multiple, v, sum);
  return sum;
}

// Returns the single transform that equals `outer` applied to the result of `inner`.
Transform merged(const Transform& outer, const Transform& inner) {
  const double moved = outer.center.empty() || inner.linear.empty() ? 0 : kernels::dot(inner.linear, outer.center);
  return {inner.f, outer.factor * inner.factor, combination(outer.center, 1, inner.center),
          combination(outer.linear, outer.factor, inner.linear),
          outer.constant + outer.factor * (inner.constant - moved)};
}

FunctionPtr transformed(Transform own, bool keeps_batches = false) {
  FunctionTraits traits = own.f->traits();
  traits.complex_gradient = false;
  traits.coordinate_penalty = nullptr;
  traits.by_population &= keeps_batches;
  if (!keeps_batches || traits.sample_losses) traits.terms = 0;
  traits.sample_losses = nullptr;
  // A sum of squares keeps its residuals only under a shift.
  if (own.center.empty()) {
    traits.residuals = 0;
    traits.jacobian_pattern = nullptr;
  }
  if (traits.lipschitz > 0) traits.lipschitz = std::abs(own.factor) * traits.lipschitz + kernels::norm(own.linear);
  for (double* curvature : {&traits.strong_convexity, &traits.smoothness, &traits.ridge})
    *curvature *= std::max(own.factor, 0.0);
  // The negative of a convex function has no subgradient at a kink.
  if (own.factor < 0 && traits.convex && traits.nonsmooth) traits.gradient = false;
  if (own.factor < 0) traits.convex = traits.prox = traits.conjugate = traits.hessian_diagonal = false;
  if (const auto inner = std::dynamic_pointer_cast<const Transformed>(own.f); inner && traits.depth >= kFlatteningDepth)
    own = merged(own, inner->data());
  count_nesting({&own.f, 1}, traits);
  const size_t n = own.f->dimension();
  return std::make_shared<Transformed>(n, std::move(traits), std::move(own));
}

}  // namespace

double evaluate_part(Evaluator& part, ConstVector x, Vector gradient) {
  const double value = part.evaluate(x, gradient);
  if (std::isfinite(value) && std::isnan(kernels::max_norm(gradient)))
    require_written("objective", "gradient", gradient);
  return value;
}

FunctionPtr scale(FunctionPtr f, double factor) {
  require(std::isfinite(factor), "the factor must be finite, not {}", factor);
  require(factor >= 0 || !f->traits().nonsmooth,
          "the factor is {}, but a negative multiple of a nonsmooth function has no subgradients", factor);
  if (factor == 0) return prox::elastic_net(f->dimension(), 0, 0);
  if (factor > 0 && f->traits().coordinate_penalty) {
    CoordinatePenalty penalty = *f->traits().coordinate_penalty;
    kernels::scale(factor, penalty.l1, penalty.l1);
    kernels::scale(factor, penalty.l2, penalty.l2);
    return prox::coordinate_penalty(std::move(penalty));
  }
  return transformed({.f = std::move(f), .factor = factor});
}

FunctionPtr signed_objective(FunctionPtr f, double sign, ConstVector linear, double constant) {
  if (kernels::max_norm(linear) == 0) linear = {};
  return transformed({.f = std::move(f), .factor = sign, .linear = Buffer(linear), .constant = constant}, true);
}

FunctionPtr shift(FunctionPtr f, ConstVector center) {
  require_finite(center, "center");
  return transformed({.f = std::move(f), .center = Buffer(center)});
}

FunctionPtr add_linear(FunctionPtr f, ConstVector linear, double constant) {
  require_finite(linear, "linear");
  require(std::isfinite(constant), "the constant must be finite, not {}", constant);
  return transformed({.f = std::move(f), .linear = Buffer(linear), .constant = constant});
}

}  // namespace thw::calculus
