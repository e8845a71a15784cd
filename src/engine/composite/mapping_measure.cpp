#include "engine/composite/mapping_measure.hpp"

#include "engine/smooth/oracle.hpp"
#include "kernels/vector.hpp"

namespace thw::composite {
namespace {

constexpr Examination kByMapping{"gradient_mapping", "gradient mapping"};
constexpr Examination kByGap{"duality_gap", "relative duality gap"};

}  // namespace

MappingMeasure::MappingMeasure(CompositeOracle& oracle, Context& context, bool with_gap)
    : Measure(oracle), with_gap_(with_gap && context.problem.regularizer() && oracle.traits().gradient) {
  const LinearModel* model = with_gap_ ? separable_fit(context.problem) : nullptr;
  if (model == nullptr || model->traits().nonsmooth) return;
  fit_gap_.emplace(*model, model->samples().features, coordinate_terms(context.problem), context.workers);
  if (!fit_gap_->has_gap()) fit_gap_.reset();
}

bool MappingMeasure::place_start(Vector x, bool /*given*/) {
  oracle_.region().project(x);
  if (!std::isfinite(oracle_.term().value(x))) oracle_.term().prox(x, 1);
  return true;
}

// Convexity gives f(y) + h(y) >= f(x) + g'(y - x) + h(y), and the least of the right side is f(x) - g'x - h*(-g).
double MappingMeasure::conjugate_gap(const Iterate& at) {
  const double least = oracle_.term().least(at.point->gradient);
  const double linear = kernels::dot(at.point->gradient, at.point->x);
  return std::max(0.0, at.penalty + linear - least) + rounding_of(std::abs(at.penalty) + std::abs(linear));
}

Examination MappingMeasure::examine(const Iterate& at) {
  if (at.point == examined_) return found_;
  const Point& point = *at.point;
  const double mapping = oracle_.term().mapping(point.x, point.gradient, oracle_.gradient_error(point));
  const double gap = fit_gap_ ? fit_gap_->evaluate(point.x).gap : with_gap_ ? conjugate_gap(at) : kInfinity;
  const double relative = relative_gap(gap, at.objective());
  const bool by_gap = fit_gap_ || relative < mapping;
  found_ = by_gap ? kByGap : kByMapping;
  found_.measure = by_gap ? relative : mapping;
  found_.stationarity = mapping;
  if (gap < kInfinity) found_.gap = gap;
  examined_ = at.point;
  return found_;
}

Examination MappingMeasure::recall(const Iterate& at) const {
  if (at.point == examined_) return found_;
  Examination known = fit_gap_ ? kByGap : kByMapping;
  if (oracle_.term().is_separable() && at.point->has_gradient()) known.stationarity = at.point->measure;
  if (!fit_gap_) known.measure = known.stationarity;
  return known;
}

bool MappingMeasure::find_descent(const Iterate& at, double reach, Vector out) {
  const double step = reach / kernels::norm(at.point->gradient);
  if (!(step > 0 && step < kInfinity)) return false;
  kernels::add_scaled(at.point->x, -step, at.point->gradient, out);
  oracle_.term().prox(out, step);
  return true;
}

}  // namespace thw::composite
