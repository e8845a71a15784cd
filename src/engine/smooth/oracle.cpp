#include "engine/smooth/oracle.hpp"

#include <cmath>

#include "base/callback.hpp"
#include "kernels/chunks.hpp"

namespace thw {
namespace {

// A value this many times the problem's size at the start has run away.
constexpr double kRunawayFactor = 1e30;

// Forward differences err by about 1e-8 times the curvature, so they give way well before the tolerance.
constexpr double kForwardMargin = 100;

[[noreturn]] void fail_at_start(const Point& start, double value, bool by_differences) {
  std::string cause;
  if (value == kInfinity) {
    cause = "it is outside the domain, or the value is infinite";
  } else if (!std::isfinite(value)) {
    cause = fmt::format("the value is {}", value);
  } else if (by_differences) {
    cause = "it has no neighbours inside the domain to take differences with";
  } else {
    const double* bad =
        std::find_if(start.gradient.begin(), start.gradient.end(), [](double g) { return !std::isfinite(g); });
    cause = fmt::format("gradient[{}] is {}", bad - start.gradient.begin(), *bad);
  }
  throw Ending{Status::kOracleFailed, fmt::format("the objective cannot be evaluated at the start: {}", cause)};
}

}  // namespace

Oracle::Oracle(Context& context, ConstVector start)
    : context_(context),
      evaluator_(context.problem.objective().evaluator(context.workers)),
      pool_(context.problem.dimension()),
      iterate_(pool_.acquire()) {
  iterate_->x.assign(start);
  if (bounds() != nullptr) bounds()->project(iterate_->x);
  if (!traits().gradient) differences_.emplace(dimension(), bounds());
}

PointRef Oracle::point_along(const Point& from, double step, ConstVector direction) {
  PointRef point = pool_.acquire();
  kernels::for_chunks(workers(), kernels::Chunks(direction.size()), [&](Range r) {
    if (bounds() == nullptr) return kernels::add_scaled(from.x.part(r), step, r.of(direction), point->x.part(r));
    kernels::step_in_box(bounds()->view().part(r), from.x.part(r), step, r.of(direction), point->x.part(r));
  });
  return point;
}

double Oracle::call(ConstVector x, Vector gradient) {
  context_.budget.spend_call();
  return evaluator_->evaluate(x, gradient);
}

double Oracle::measure(const Point& point) const {
  return kernels::max_chunks(workers(), kernels::Chunks(point.x.size()), [&](Range r) {
    if (bounds() == nullptr) return kernels::max_norm(point.gradient.part(r));
    return kernels::projected_gradient_norm(bounds()->view().part(r), point.x.part(r), point.gradient.part(r));
  });
}

double Oracle::certain_measure(const Point& point) const {
  if (!differences_) return measure(point);
  double worst = 0;
  for (size_t i = 0; i < point.x.size(); ++i) {
    double falling = point.gradient[i] + point.gradient_error[i];
    double rising = point.gradient_error[i] - point.gradient[i];
    if (bounds() != nullptr) {
      falling = std::min(falling, point.x[i] - bounds()->view().lower[i]);
      rising = std::min(rising, bounds()->view().upper[i] - point.x[i]);
    }
    worst = std::max({worst, falling, rising});
  }
  return worst;
}

// Enters a point into the contest for the best one.
bool Oracle::settle(const PointRef& point) {
  const double value = point->value;
  if (!std::isfinite(value)) {
    point->value = point->measure = kInfinity;
    return false;
  }
  lowest_ = std::min(lowest_, value);
  const double tied = lowest_ + rounding_of(lowest_);
  if (!best_ || best_->value > tied || (value <= tied && point->measure < best_->measure)) best_ = point;
  if (value <= context_.budget.target() || value < -runaway_) {
    best_ = point;
    check_value(value);
  }
  return true;
}

void Oracle::check_value(double value) const {
  if (value <= context_.budget.target()) context_.budget.end(Status::kTargetReached);
  if (value < -runaway_) {
    throw Ending{Status::kDiverged,
                 fmt::format("the objective fell to {:.3g}; it seems to have no lower bound", value)};
  }
  if (value > runaway_) {
    throw Ending{Status::kDiverged, fmt::format("the objective grew to {:.3g}; the steps are too long", value)};
  }
}

bool Oracle::evaluate_with_gradient(const PointRef& point) {
  point->value = call(point->x, point->gradient);
  if (std::isfinite(point->value)) {
    const double found = measure(*point);
    if (std::isnan(found)) {
      require_written("objective", "gradient", point->gradient);
      point->value = kInfinity;
    }
    point->measure = found;
  }
  return settle(point);
}

bool Oracle::evaluate(const PointRef& point) {
  return differences_ ? evaluate_value(point) && add_gradient(point) : evaluate_with_gradient(point);
}

bool Oracle::evaluate_value(const PointRef& point) {
  point->value = call(point->x, {});
  return settle(point);
}

bool Oracle::differentiate(Point& point, Accuracy accuracy) {
  point.measure = kInfinity;
  const auto value_at = [this](ConstVector x) { return probe(x); };
  if (!differences_->differentiate(value_at, accuracy, budget().tolerance(), point)) return false;
  point.measure = measure(point);
  return true;
}

bool Oracle::add_gradient(const PointRef& point) {
  if (!differences_) return evaluate_with_gradient(point);
  if (!differentiate(*point, accuracy_)) return false;
  if (accuracy_ == Accuracy::kForward && point->measure <= kForwardMargin * budget().tolerance()) {
    accuracy_ = Accuracy::kCentral;
  }
  if (accuracy_ != Accuracy::kVerified && budget().meets_tolerance(point->measure)) {
    if (!differentiate(*point, Accuracy::kVerified)) return false;
  }
  return settle(point);
}

bool Oracle::sharpen() {
  if (!differences_ || accuracy_ == Accuracy::kVerified) return false;
  const Accuracy next = accuracy_ == Accuracy::kForward ? Accuracy::kCentral : Accuracy::kVerified;
  // A limit may interrupt, so the iterate is replaced only once its copy is complete.
  PointRef copy = pool_.acquire();
  copy->x.assign(iterate_->x);
  copy->value = iterate_->value;
  if (!differentiate(*copy, next)) return false;
  if (next == Accuracy::kCentral && budget().meets_tolerance(copy->measure) &&
      !differentiate(*copy, Accuracy::kVerified)) {
    return false;
  }
  accuracy_ = next;
  // Measures from the coarser differences no longer count.
  if (copy->value <= lowest_ + rounding_of(lowest_)) best_ = copy;
  iterate_ = std::move(copy);
  context_.log(LogLevel::kDetail, "switched to more accurate finite differences");
  return true;
}

double Oracle::probe(ConstVector x) {
  const double value = call(x, {});
  if (std::isfinite(value) && value < lowest_ && (!best_probe_ || value < best_probe_->value)) {
    if (!best_probe_) best_probe_ = pool_.acquire();
    best_probe_->x.assign(x);
    best_probe_->value = value;
  }
  return value;
}

void Oracle::begin() {
  Point& start = *iterate_;
  const double value = call(start.x, differences_ ? Vector() : Vector(start.gradient));
  if (!std::isfinite(value)) fail_at_start(start, value, false);
  if (!differences_) {
    const double found = measure(start);
    if (std::isnan(found)) {
      require_written("objective", "gradient", start.gradient);
      fail_at_start(start, value, false);
    }
    start.measure = found;
  }
  start.value = value;
  settle(iterate_);
  if (differences_ && !add_gradient(iterate_)) fail_at_start(start, value, true);
  const double reach = std::max(1.0, kernels::max_norm(workers(), start.x));
  runaway_ = kRunawayFactor * std::max({1.0, std::abs(value), reach * kernels::max_norm(workers(), start.gradient)});
}

void Oracle::spend_hessian_call() {
  context_.budget.spend_call();
  ++hessian_calls_;
}

void Oracle::hessian_diagonal(ConstVector x, Vector out) {
  spend_hessian_call();
  evaluator_->hessian_diagonal(x, out);
}

void Oracle::hessian(ConstVector x, UpperTriangle out) {
  spend_hessian_call();
  evaluator_->hessian(x, out);
}

}  // namespace thw
