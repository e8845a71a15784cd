#include "engine/smooth/oracle.hpp"

#include "engine/smooth/equality_measure.hpp"
#include "engine/smooth/geometry.hpp"
#include "kernels/chunks.hpp"

namespace thw {
namespace {

// Forward differences err by about 1e-8 times the curvature, so central ones replace them once the measure is within
// this factor of the tolerance.
constexpr double kForwardMargin = 100;
// A verified slope may be off by this fraction of its size, except on a manifold, where large slopes cancel.
constexpr double kSlopeRelativeError = 1e-3;

}  // namespace

Oracle::Oracle(Context& context, ConstVector start)
    : CountingOracle(context), pool_(dimension()), iterate_(pool_.acquire(start)) {
  if (bounds() != nullptr) bounds()->project(iterate_->x);
  if (!traits().gradient)
    differences_.emplace(dimension(), bounds(), context.problem.manifold() ? 0 : kSlopeRelativeError);
  if (!traits().gradient && traits().jacobian_pattern) groups_.emplace(*traits().jacobian_pattern, dimension());
  if (const Equalities* given = context.problem.equalities()) equalities_ = std::make_unique<EqualityMeasure>(*given);
  if (!context.problem.manifold()) return;
  geometry_ = std::make_unique<Geometry>(*context.problem.manifold());
  geometry_->begin(start, seed(), *iterate_);
}

Oracle::~Oracle() = default;

PointRef Oracle::point_along(const Point& from, double step, ConstVector direction) {
  PointRef point = pool_.acquire();
  if (geometry_) {
    geometry_->retract(from, step, direction, *point);
    return point;
  }
  kernels::for_chunks(workers(), kernels::Chunks(direction.size()), [&](Range r) {
    if (bounds() == nullptr) return kernels::add_scaled(from.x.part(r), step, r.of(direction), point->x.part(r));
    kernels::step_in_box(bounds()->view().part(r), from.x.part(r), step, r.of(direction), point->x.part(r));
  });
  return point;
}

double Oracle::slope_at(const Point& to, const Point& from, double step, ConstVector direction) const {
  return geometry_ ? Geometry::slope_at(to, from, step, direction) : kernels::dot(workers(), to.gradient, direction);
}

double Oracle::call(ConstVector x, Vector gradient) {
  if (geometry_ && Geometry::is_failed_retraction(x)) return kInfinity;
  Evaluator& evaluator = charge();
  linearized_ = nullptr;
  const double value = evaluator.evaluate(x, gradient);
  if (!gradient.empty()) linearized_ = x.data();
  return value;
}

void Oracle::linearize_at(const Point& point) {
  if (linearized_ != point.x.data()) call(point.x, pool_.acquire()->gradient);
}

double Oracle::compute_measure(Point& point) { return geometry_ ? geometry_->compute_measure(point) : measure(point); }

double Oracle::measure(const Point& point) const {
  if (geometry_) return point.measure;
  if (equalities_)
    return std::max(equalities_->stationarity(point.gradient), kernels::max_norm(equalities_->residual(point.x)));
  return kernels::max_chunks(workers(), kernels::Chunks(point.x.size()), [&](Range r) {
    if (bounds() == nullptr) return kernels::max_norm(point.gradient.part(r));
    return kernels::projected_gradient_norm(bounds()->view().part(r), point.x.part(r), point.gradient.part(r));
  });
}

double Oracle::worst_case_measure(const Point& point) const {
  if (!differences_) return measure(point);
  if (equalities_ || geometry_) {
    // A projection does not lengthen the vector of errors.
    const double error =
        kernels::norm(point.gradient_error) * (geometry_ ? point.tangent->space->gradient_norm_bound() : 1);
    return std::isnan(error) ? kInfinity : measure(point) + error;
  }
  double worst = 0;
  for (size_t i = 0; i < point.x.size(); ++i) {
    for (const double sign : {-1.0, 1.0}) {
      const double descent = point.gradient_error[i] - sign * point.gradient[i];
      worst = std::max(worst, std::min(descent, kernels::distance_to_bound(box_of(bounds()), i, point.x[i], sign)));
    }
  }
  return worst;
}

// Makes the point the best one if it is. Returns false if it is outside the domain.
bool Oracle::update_best(const PointRef& point) {
  const double value = point->value;
  if (!std::isfinite(value)) {
    point->value = point->measure = kInfinity;
    return false;
  }
  if (equalities_ && !equalities_->is_feasible(point->x)) return true;
  // A point without a gradient loses a tie, but is still the one to return if the solve is interrupted.
  if (!point->has_gradient()) update_best_probe(point->x, value);
  lowest_ = std::min(lowest_, value);
  const double tied = lowest_ + rounding_of(lowest_);
  if (!best_ || best_->value > tied || (value <= tied && point->measure < best_->measure)) best_ = point;
  if (ends_solve(value)) {
    best_ = point;
    check_value(value);
  }
  return true;
}

bool Oracle::evaluate_with_gradient(const PointRef& point) {
  point->value = call(point->x, point->gradient);
  if (std::isfinite(point->value)) {
    point->measure = compute_measure(*point);
    if (!check_gradient_output(point->gradient, point->measure)) point->value = kInfinity;
  }
  return update_best(point);
}

bool Oracle::evaluate(const PointRef& point) {
  return differences_ ? evaluate_value(point) && add_gradient(point) : evaluate_with_gradient(point);
}

bool Oracle::evaluate_value(const PointRef& point) {
  point->value = call(point->x, {});
  return update_best(point);
}

bool Oracle::difference_sparse_residuals(Point& point, ConstVector residuals, Accuracy accuracy, Vector jacobian) {
  const auto residuals_at = [this](ConstVector x, Vector out) { return probe_residuals(x, out); };
  Buffer errors(jacobian.size());
  if (!groups_->differentiate(residuals_at, box_of(bounds()), point.x, residuals, accuracy, jacobian, errors))
    return false;
  if (point.gradient_error.empty()) point.gradient_error = Buffer(dimension());
  point.gradient.fill(0);
  point.gradient_error.fill(accuracy == Accuracy::kVerified ? 0 : kInfinity);
  traits().jacobian_pattern->for_each([&](size_t i, size_t j, int64_t k) {
    point.gradient[j] += jacobian[k] * residuals[i];
    point.gradient_error[j] += errors[k] * std::abs(residuals[i]);
  });
  return true;
}

bool Oracle::differentiate(Point& point, Accuracy accuracy) {
  THW_INVARIANT(differences_.has_value());
  point.measure = kInfinity;
  if (groups_) {
    Buffer residuals(traits().residuals);
    Buffer jacobian(traits().jacobian_pattern->indices.size());
    if (!probe_residuals(point.x, residuals) || !difference_sparse_residuals(point, residuals, accuracy, jacobian))
      return false;
  } else {
    const auto value_at = [this](ConstVector x) { return probe(x); };
    if (!differences_->differentiate(value_at, accuracy, budget().tolerance(), point)) return false;
  }
  point.measure = compute_measure(point);
  return true;
}

bool Oracle::add_gradient(const PointRef& point) {
  if (!differences_) return evaluate_with_gradient(point);
  if (!differentiate(*point, accuracy_)) return false;
  if (accuracy_ == Accuracy::kForward && point->measure <= kForwardMargin * budget().tolerance()) {
    accuracy_ = Accuracy::kCentral;
  }
  return (accuracy_ == Accuracy::kVerified || verify_if_small(*point)) && update_best(point);
}

bool Oracle::verify_if_small(Point& point) {
  return !budget().meets_tolerance(point.measure) || differentiate(point, Accuracy::kVerified);
}

bool Oracle::adopt_gradient(const PointRef& point) {
  if (point->gradient_error.empty()) point->gradient_error = Buffer(dimension());
  point->gradient_error.fill(kInfinity);
  const double found = compute_measure(*point);
  if (std::isnan(found)) return false;
  point->measure = found;
  return verify_if_small(*point) && update_best(point);
}

bool Oracle::refine_differences() {
  if (!differences_ || accuracy_ == Accuracy::kVerified) return false;
  const Accuracy next = next_accuracy(accuracy_);
  // A limit may interrupt, so the iterate is replaced only once its copy is complete.
  PointRef copy = pool_.acquire(iterate_->x, iterate_->value);
  if ((geometry_ && !geometry_->attach_tangent_space(*copy)) || !differentiate(*copy, next)) return false;
  if (next == Accuracy::kCentral && !verify_if_small(*copy)) return false;
  accuracy_ = next;
  // Measures from the coarser differences no longer count.
  if (copy->value <= lowest_ + rounding_of(lowest_)) best_ = copy;
  iterate_ = std::move(copy);
  context_.log(LogLevel::kDetail, "switched to more accurate finite differences");
  return true;
}

bool Oracle::follow_suggestion() {
  if (!suggestion_ || !(suggestion_->value < iterate_->value)) return false;
  const bool is_valid = evaluate(suggestion_);
  if (is_valid) iterate_ = suggestion_;
  suggestion_ = {};
  return is_valid;
}

void Oracle::update_best_probe(ConstVector x, double value) {
  if (!std::isfinite(value) || value >= lowest_ || (best_probe_ && value >= best_probe_->value) || equalities_ ||
      geometry_)
    return;
  if (!best_probe_) best_probe_ = pool_.acquire();
  best_probe_->assign(x, value);
}

double Oracle::probe(ConstVector x) {
  const double value = call(x, {});
  update_best_probe(x, value);
  return value;
}

bool Oracle::probe_residuals(ConstVector x, Vector residuals) {
  if (!std::isfinite(probe(x))) return false;
  std::ranges::copy(linearization().residuals, residuals.begin());
  return true;
}

bool Oracle::probe_gradient(Point& point) {
  point.value = call(point.x, differences_ ? Vector() : Vector(point.gradient));
  update_best_probe(point.x, point.value);
  if (!std::isfinite(point.value)) return false;
  if (differences_) return differentiate(point, Accuracy::kCentral);
  return check_gradient_output(point.gradient, kernels::max_norm(workers(), point.gradient));
}

void Oracle::begin(bool with_gradient) {
  Point& start = *iterate_;
  const bool given_gradient = with_gradient && !differences_;
  const double value = call(start.x, given_gradient ? Vector(start.gradient) : Vector());
  const double found = given_gradient && std::isfinite(value) ? compute_measure(start) : kInfinity;
  if (!std::isfinite(value) || !check_gradient_output(start.gradient, found))
    fail_at_start("objective", describe_fault(value, start.gradient));
  start.measure = found;
  start.value = value;
  update_best(iterate_);
  if (with_gradient && differences_ && !add_gradient(iterate_)) fail_at_start("objective", kNoNeighbours);
  divergence_limit_ = divergence_limit(start.x, value, start.gradient);
}

}  // namespace thw
