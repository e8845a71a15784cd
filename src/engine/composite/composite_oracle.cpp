#include "engine/composite/composite_oracle.hpp"

#include "engine/smooth/oracle.hpp"
#include "kernels/vector.hpp"

namespace thw::composite {

CompositeOracle::CompositeOracle(Context& context, ConstVector start)
    : CountingOracle(context), term_(context.problem, workers()), pool_(dimension()), iterate_{pool_.acquire(start)} {
  // A large slope cancels against the region or the regularizer, so it is allowed no relative error.
  if (!traits().gradient) differences_.emplace(dimension(), region().box(), 0);
}

bool CompositeOracle::call(Point& point) {
  point.value = charge().evaluate(point.x, differences_ ? Vector() : Vector(point.gradient));
  if (!std::isfinite(point.value)) return false;
  return differences_ || check_gradient_output(point.gradient, kernels::max_norm(point.gradient));
}

double CompositeOracle::probe(ConstVector x) {
  const double value = charge().evaluate(x, {});
  if (has_bounds_only() && std::isfinite(value) && value < lowest().objective())
    best_without_gradient_ = {pool_.acquire(x, value)};
  return value;
}

bool CompositeOracle::differentiate(Point& point, Accuracy accuracy) {
  THW_INVARIANT(differences_.has_value());
  const auto value_at = [this](ConstVector x) { return probe(x); };
  return differences_->differentiate(value_at, accuracy, budget().tolerance(), point);
}

// Makes a point that has its gradient the best one if it is.
void CompositeOracle::update_best(const Iterate& trial) {
  Point& point = *trial.point;
  point.measure = term_.is_separable() ? term_.mapping(point.x, point.gradient, {}) : trial.estimate;
  const double value = trial.objective();
  lowest_objective_ = std::min(lowest_objective_, value);
  const double tied = lowest_objective_ + rounding_of(std::abs(point.value) + std::abs(trial.penalty));
  const bool ends = ends_solve(value);
  // The lowest estimate of an expectation is the one that fits its few draws best; the latest point has seen more.
  if (ends || traits().sampled || !best_.point || best_.objective() > tied ||
      (value <= tied && point.measure <= best_.point->measure)) {
    best_ = trial;
  }
  if (ends) check_value(value);
}

bool CompositeOracle::evaluate_value(Iterate& trial) {
  trial.penalty = term_.value(trial.point->x);
  if (!std::isfinite(trial.penalty) || !call(*trial.point)) return false;
  if (!differences_) {
    update_best(trial);
  } else if (!lowest().point || trial.objective() < lowest().objective()) {
    best_without_gradient_ = trial;
    if (trial.objective() <= budget().target()) check_value(trial.objective());
  }
  return true;
}

bool CompositeOracle::add_gradient(Iterate& trial) {
  if (!differences_) return true;
  if (!differentiate(*trial.point, accuracy_)) return false;
  update_best(trial);
  return true;
}

bool CompositeOracle::evaluate_outside_region(const PointRef& point) {
  if (Iterate trial{point}; has_bounds_only()) return evaluate(trial);
  return call(*point) && (!differences_ || differentiate(*point, accuracy_));
}

void CompositeOracle::begin() {
  Point& start = *iterate_.point;
  iterate_.estimate = std::numeric_limits<double>::max();
  if (!evaluate_value(iterate_)) {
    const double value = std::exchange(start.value, kInfinity);
    if (std::isfinite(iterate_.penalty)) fail_at_start("objective", describe_fault(value, start.gradient));
    throw Ending{Status::kOracleFailed, "the regularizer is not finite at the start"};
  }
  if (!add_gradient(iterate_)) fail_at_start("objective", kNoNeighbours);
  divergence_limit_ = divergence_limit(start.x, iterate_.objective(), start.gradient);
}

bool CompositeOracle::refine_differences() {
  if (!differences_ || accuracy_ == Accuracy::kVerified) return false;
  const Accuracy next = next_accuracy(accuracy_);
  // A limit may interrupt, so the iterate is replaced only once its copy is complete.
  Iterate copy{pool_.acquire(iterate_.point->x, iterate_.point->value), iterate_.penalty, iterate_.estimate};
  if (!differentiate(*copy.point, next)) return false;
  accuracy_ = next;
  // Measures from the coarser differences no longer count.
  if (copy.objective() <= lowest_objective_ + rounding_of(lowest_objective_)) best_ = {};
  iterate_ = copy;
  update_best(copy);
  context_.log(LogLevel::kDetail, "switched to more accurate finite differences");
  return true;
}

ConstVector CompositeOracle::gradient_error(const Point& point) const {
  return differences_ && std::isfinite(kernels::max_norm(point.gradient_error)) ? ConstVector(point.gradient_error)
                                                                                : ConstVector();
}

}  // namespace thw::composite
