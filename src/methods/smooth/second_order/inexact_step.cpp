#include "methods/smooth/second_order/inexact_step.hpp"

#include <cmath>

#include "methods/smooth/direction.hpp"

namespace thw {
namespace {

// Hessian products may omit terms below this fraction of the ridge, or below the forcing term if that is less.
constexpr double kMaxProductError = 0.03;
// This is the Armijo constant of the projected search on the model.
constexpr double kModelDecrease = 0.01;

// With bounds, a step visits at most this many faces of the box.
constexpr int kMaxFaces = 6;
// A projected search gives up after this many halvings.
constexpr int kMaxHalvings = 30;

// Returns the t >= 0 at which |s + t p| = radius.
double step_to_boundary(double ss, double sp, double pp, double radius) {
  const double slack = std::max(0.0, radius * radius - ss);
  const double root = std::sqrt(sp * sp + pp * slack);
  return sp > 0 ? slack / (sp + root) : (root - sp) / pp;
}

}  // namespace

std::vector<OptionSpec> inexact_step_options() {
  return {choice_option("forcing", {"superlinear", "quadratic", "constant"},
                        "CG stops at a relative residual of min(1/2, sqrt of the gradient's norm), of min(1/2, that "
                        "norm), or of forcing_constant."),
          real_option("forcing_constant", 0.1, 0, 0.99, "The relative residual of constant forcing."),
          hessian_products_option(), preconditioner_option()};
}

InexactStep::InexactStep(Oracle& oracle, const Options& options)
    : oracle_(oracle),
      curvature_(oracle, read_product_kind(options, oracle.traits())),
      forcing_rule_(options.choice("forcing")),
      forcing_constant_(options.real("forcing_constant")) {
  const MetricKind kind = oracle.geometry() != nullptr ? MetricKind::kNone : choose_metric(options, oracle);
  if (kind != MetricKind::kNone) metric_.emplace(kind, oracle);
  const size_t n = oracle.dimension();
  for (Buffer* buffer : {&gradient_, &residual_, &search_, &product_}) *buffer = Buffer(n);
  if (metric_) unscaled_ = Buffer(n);
  if (oracle.bounds() == nullptr) return;
  for (Buffer* buffer : {&lower_, &upper_, &free_, &masked_, &base_step_, &base_residual_}) *buffer = Buffer(n);
}

void InexactStep::prepare() {
  const Point& here = *oracle_.iterate();
  curvature_.move_to(here);
  // The error allowed in the products falls with the forcing term, so that the rate of convergence is preserved.
  oracle_.relax_products(std::min(kMaxProductError, forcing()));
  gradient_.assign(here.step_gradient());
  if (const Bounds* bounds = oracle_.bounds()) {
    kernels::add_scaled(bounds->view().lower, -1, here.x, lower_);
    kernels::add_scaled(bounds->view().upper, -1, here.x, upper_);
  }
  if (!metric_) return;
  if (metric_->is_due()) metric_->refresh(here.x);
  metric_->scale_gradient(gradient_);
  if (lower_.empty()) return;
  metric_->scale_point(lower_);
  metric_->scale_point(upper_);
}

double InexactStep::initial_radius() const {
  if (const auto& tangent = oracle_.iterate()->tangent) return tangent->space->typical_distance() / 2;
  return metric_ ? 10 * kernels::norm(gradient_) : std::max(1.0, kernels::norm(oracle_.iterate()->x));
}

void InexactStep::multiply(ConstVector v, Vector out) {
  if (!metric_) return curvature_.multiply(v, out);
  unscaled_.assign(v);
  metric_->unscale(unscaled_);
  curvature_.multiply(unscaled_, out);
  metric_->scale_gradient(out);
}

double InexactStep::forcing() const {
  const Point& here = *oracle_.iterate();
  const double size = lower_.empty() ? here.norm(here.step_gradient()) : here.measure;
  const double wanted = forcing_rule_ == "constant"
                            ? forcing_constant_
                            : std::min(0.5, forcing_rule_ == "quadratic" ? size : std::sqrt(size));
  // Accuracy beyond the tolerance, or beyond that of the products, is wasted.
  return std::max({wanted, std::min(0.5, 0.3 * oracle_.budget().tolerance() / here.measure), curvature_.accuracy()});
}

// Returns the squared norm of the residual over the free variables, which it leaves in masked_ if there are bounds.
double InexactStep::mask_residual() {
  if (free_.empty()) return inner(residual_, residual_);
  kernels::multiply(residual_, free_, masked_);
  return kernels::dot(masked_, masked_);
}

// Continues CG from `step`, ignoring the bounds of the free variables. Returns true if it stopped at the radius or at
// negative curvature.
bool InexactStep::conjugate_gradients(double radius, double target, size_t max_steps, Buffer& step) {
  const Buffer& residual = free_.empty() ? residual_ : masked_;
  double squared = mask_residual();
  kernels::scale(-1, residual, search_);
  for (size_t k = 0; k < max_steps && squared > target * target; ++k) {
    multiply(search_, product_);
    const double curvature = inner(search_, product_);
    double length = curvature > 0 ? squared / curvature : kInfinity;
    double limit = kInfinity;
    if (radius < kInfinity) {
      limit = step_to_boundary(inner(step, step), inner(step, search_), inner(search_, search_), radius);
    } else if (length == kInfinity) {
      // Without a radius, negative curvature is followed only in the first iteration. The line search scales that step.
      limit = kernels::max_norm(step) > 0 ? 0
              : curvature < 0             ? -squared / curvature
                                          : first_step_length(oracle_.iterate()->x) / std::sqrt(squared);
    }
    const bool cut_short = length >= limit;
    length = std::min(length, limit);
    kernels::add_scaled(step, length, search_, step);
    kernels::add_scaled(residual_, length, product_, residual_);
    if (cut_short) return true;
    const double earlier = std::exchange(squared, mask_residual());
    kernels::combine(-1, residual, squared / earlier, search_, search_);
  }
  return false;
}

bool InexactStep::is_inside(const Buffer& step) const {
  for (size_t i = 0; i < step.size(); ++i) {
    if (step[i] < lower_[i] || step[i] > upper_[i]) return false;
  }
  return true;
}

// Backtracks along the projected path from the base step to `step`, until the model decreases sufficiently.
bool InexactStep::search_projected(Buffer& step) {
  Buffer& path = masked_;
  kernels::add_scaled(step, -1, base_step_, path);
  for (int halvings = 0; halvings < kMaxHalvings; ++halvings) {
    kernels::step_in_box({lower_, upper_}, base_step_, std::ldexp(1.0, -halvings), path, step);
    kernels::add_scaled(step, -1, base_step_, search_);
    const double slope = kernels::dot(base_residual_, search_);
    if (!(slope < 0)) continue;
    multiply(search_, product_);
    if (slope + kernels::dot(search_, product_) / 2 > kModelDecrease * slope) continue;
    kernels::add_scaled(base_residual_, 1, product_, residual_);
    return true;
  }
  step.assign(base_step_);
  residual_.assign(base_residual_);
  return false;
}

Prediction InexactStep::solve(double radius, Buffer& step) {
  // Rounding makes CG need more than n steps on an ill-conditioned Hessian.
  const size_t max_steps = 5 * step.size() + 10;
  step.fill(0);
  residual_.assign(gradient_);
  if (free_.empty()) conjugate_gradients(radius, forcing() * oracle_.iterate()->norm(gradient_), max_steps, step);
  double target = 0;
  for (int face = 0; !free_.empty() && face < kMaxFaces; ++face) {
    for (size_t i = 0; i < step.size(); ++i)
      free_[i] = (residual_[i] > 0 ? step[i] > lower_[i] : step[i] < upper_[i]) && lower_[i] < upper_[i] ? 1 : 0;
    if (face == 0) target = forcing() * std::sqrt(mask_residual());
    base_step_.assign(step);
    base_residual_.assign(residual_);
    const bool cut_short = conjugate_gradients(radius, target, face == 0 ? 1 : max_steps, step);
    if (is_inside(step) ? cut_short || face > 0 : !search_projected(step)) break;
  }
  const Prediction prediction{(inner(gradient_, step) + inner(residual_, step)) / 2, oracle_.iterate()->norm(step)};
  if (metric_) metric_->unscale(step);
  return prediction;
}

}  // namespace thw
