#include "engine/nonlinear/constrained_oracle.hpp"

namespace thw {

ConstrainedOracle::ConstrainedOracle(Context& context)
    : budget_(context.budget), rows_(context.problem), objective_(context, {}), point_(rows_.variables()) {
  if (const Constraints* constraints = context.problem.constraints()) {
    function_ = &constraints->function();
    evaluator_.emplace(*function_);
  }
  if (!objective_.traits().gradient) differences_.emplace(rows_.variables(), objective_.bounds(), 0);
  accuracy_ = has_exact_derivatives() ? Accuracy::kVerified : Accuracy::kForward;
}

// Tolerance 0 asks for the limit of the arithmetic, which no equality meets exactly.
bool ConstrainedOracle::is_feasible(const Sample& sample) const {
  constexpr double kToleranceInPlaceOfZero = 1e-9;
  return sample.violation <= (budget_.tolerance() > 0 ? budget_.tolerance() : kToleranceInPlaceOfZero);
}

void ConstrainedOracle::compete(const SamplePtr& sample) {
  const auto rank = [&](const Sample& s) {
    return std::pair{is_feasible(s) ? 0 : s.violation, std::isnan(s.value) ? kInfinity : s.value};
  };
  if (!best_ || rank(*sample) < rank(*best_)) best_ = sample;
}

bool ConstrainedOracle::call_constraints(ConstVector x, Vector values, Vector jacobian) {
  objective_.charge(CallKind::kConstraints);
  return evaluator_ && evaluator_->evaluate(x, values, jacobian);
}

SamplePtr ConstrainedOracle::evaluate_rows(Array x) {
  auto sample = std::make_shared<Sample>(rows_.linear_part(std::move(x)));
  if (function_ != nullptr) {
    const Vector jacobian = function_->has_jacobian ? rows_.nonlinear_entries().of(Vector(sample->jacobian)) : Vector();
    if (!call_constraints(sample->x, rows_.nonlinear().of(Vector(sample->rows)), jacobian)) return nullptr;
  }
  for (size_t i = 0; i < rows_.count(); ++i) {
    if (!std::isfinite(sample->rows[i])) return nullptr;
    sample->violation = std::max(sample->violation, std::abs(rows_.excess(*sample, i)));
  }
  if (has_exact_derivatives()) sample->accuracy = Accuracy::kVerified;
  // A point without a value can be the best only until there is one with a value.
  if (!best_ || std::isnan(best_->value)) compete(sample);
  return sample;
}

bool ConstrainedOracle::add_objective(const SamplePtr& sample) {
  if (differences_) {
    point_.value = objective_.probe(sample->x);
    if (!std::isfinite(point_.value)) return false;
    sample->accuracy.reset();
  } else {
    point_.x.assign(sample->x);
    if (!objective_.probe_gradient(point_)) return false;
    std::ranges::copy(point_.gradient, sample->gradient.begin());
  }
  sample->value = point_.value;
  if (best_ && std::isnan(best_->value)) best_ = nullptr;
  compete(sample);
  if (is_feasible(*sample) && sample->value <= budget_.target()) budget_.end(Status::kTargetReached);
  return true;
}

// Without rows a probe is known to be feasible, and may be the best point.
double ConstrainedOracle::probe_objective(ConstVector x) {
  const double value = objective_.probe(x);
  if (rows_.count() == 0 && std::isfinite(value) && value < best_->value) {
    best_ = std::make_shared<Sample>(rows_.linear_part({x.begin(), x.end()}));
    best_->value = value;
  }
  return value;
}

bool ConstrainedOracle::difference_objective(Sample& sample) {
  if (!differences_ || std::isnan(sample.value)) return true;
  point_.assign(sample.x, sample.value);
  const auto probe = [this](ConstVector x) { return probe_objective(x); };
  // The Jacobian's error needs its share of the tolerance too.
  if (!differences_->differentiate(probe, accuracy_, budget_.tolerance() / 4, point_)) return false;
  std::ranges::copy(point_.gradient, sample.gradient.begin());
  if (accuracy_ == Accuracy::kVerified) {
    sample.gradient_error.assign(point_.gradient_error.begin(), point_.gradient_error.end());
  }
  return true;
}

bool ConstrainedOracle::difference_constraints(Sample& sample) {
  if (function_ == nullptr || function_->has_jacobian) return true;
  if (accuracy_ == Accuracy::kVerified) sample.jacobian_error.resize(sample.jacobian.size());
  const Range entries = rows_.nonlinear_entries();
  return difference_jacobian([this](ConstVector x, Vector values) { return call_constraints(x, values, {}); },
                             rows_.box(), sample.x, rows_.nonlinear().of(ConstVector(sample.rows)), accuracy_,
                             entries.of(Vector(sample.jacobian)),
                             sample.jacobian_error.empty() ? Vector() : entries.of(Vector(sample.jacobian_error)));
}

bool ConstrainedOracle::add_derivatives(Sample& sample) {
  if (sample.accuracy >= accuracy_) return true;
  // A limit may interrupt, so the sample is replaced only once its copy is complete.
  Sample copy = sample;
  if (!difference_constraints(copy) || !difference_objective(copy)) return false;
  copy.accuracy = accuracy_;
  sample = std::move(copy);
  return true;
}

SamplePtr ConstrainedOracle::evaluate(Array x, bool with_objective) {
  SamplePtr sample = evaluate_rows(std::move(x));
  return sample && (!with_objective || add_objective(sample)) && add_derivatives(*sample) ? sample : nullptr;
}

bool ConstrainedOracle::sharpen(Accuracy accuracy) {
  if (accuracy <= accuracy_) return false;
  accuracy_ = accuracy;
  return true;
}

void ConstrainedOracle::constraint_hessian(const Sample& at, ConstVector y, EntryVisitor visit) {
  if (!evaluator_) return;
  const auto& pattern = function_->hessian.pattern;
  if (pattern && pattern->count() == 0) return;
  Array weights;
  for (const double multiplier : rows_.nonlinear().of(y)) weights.push_back(-multiplier);
  objective_.charge(CallKind::kHessian);
  evaluator_->hessian(at.x, weights, visit);
}

}  // namespace thw
