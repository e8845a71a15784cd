#include "engine/nonlinear/constrained_oracle.hpp"

namespace thw {

ConstrainedOracle::ConstrainedOracle(Context& context)
    : budget_(context.budget), rows_(context.problem), objective_(context, {}), point_(rows_.variables()) {
  if (const Constraints* constraints = context.problem.constraints()) {
    function_ = &constraints->function();
    evaluator_.emplace(*function_);
    if (function_->pattern && !function_->has_jacobian) groups_.emplace(*function_->pattern->rows(), rows_.variables());
  }
  if (!objective_.traits().gradient) differences_.emplace(rows_.variables(), objective_.bounds(), 0);
  accuracy_ = has_exact_derivatives() ? Accuracy::kVerified : Accuracy::kForward;
}

// Tolerance 0 asks for the limit of the arithmetic, which no equality meets exactly.
bool ConstrainedOracle::is_feasible(const NlpIterate& iterate) const {
  constexpr double kToleranceInPlaceOfZero = 1e-9;
  return iterate.violation <= (budget_.tolerance() > 0 ? budget_.tolerance() : kToleranceInPlaceOfZero);
}

void ConstrainedOracle::update_best(const NlpIteratePtr& iterate) {
  const auto rank = [&](const NlpIterate& s) {
    return std::pair{is_feasible(s) ? 0 : s.violation, std::isnan(s.value) ? kInfinity : s.value};
  };
  if (!best_ || rank(*iterate) < rank(*best_)) best_ = iterate;
}

bool ConstrainedOracle::call_constraints(ConstVector x, Vector values, Vector jacobian) {
  objective_.charge(CallKind::kConstraints);
  return evaluator_ && evaluator_->evaluate(x, values, jacobian);
}

NlpIteratePtr ConstrainedOracle::evaluate_rows(Array x) {
  auto iterate = std::make_shared<NlpIterate>(rows_.linear_part(std::move(x)));
  if (function_ != nullptr) {
    const Vector jacobian =
        function_->has_jacobian ? rows_.nonlinear_entries().of(Vector(iterate->jacobian)) : Vector();
    if (!call_constraints(iterate->x, rows_.nonlinear().of(Vector(iterate->rows)), jacobian)) return nullptr;
  }
  for (size_t i = 0; i < rows_.count(); ++i) {
    if (!std::isfinite(iterate->rows[i])) return nullptr;
    iterate->violation = std::max(iterate->violation, std::abs(rows_.excess(*iterate, i)));
  }
  if (has_exact_derivatives()) iterate->accuracy = Accuracy::kVerified;
  // A point without a value can be the best only until there is one with a value.
  if (!best_ || std::isnan(best_->value)) update_best(iterate);
  return iterate;
}

bool ConstrainedOracle::add_objective(const NlpIteratePtr& iterate) {
  if (differences_) {
    point_.value = objective_.probe(iterate->x);
    if (!std::isfinite(point_.value)) return false;
    iterate->accuracy.reset();
  } else {
    point_.x.assign(iterate->x);
    if (!objective_.probe_gradient(point_)) return false;
    std::ranges::copy(point_.gradient, iterate->gradient.begin());
  }
  iterate->value = point_.value;
  if (best_ && std::isnan(best_->value)) best_ = nullptr;
  update_best(iterate);
  if (is_feasible(*iterate) && iterate->value <= budget_.target()) budget_.end(Status::kTargetReached);
  return true;
}

// Without rows a probe is known to be feasible, and may be the best point.
double ConstrainedOracle::probe_objective(ConstVector x) {
  const double value = objective_.probe(x);
  if (rows_.count() == 0 && std::isfinite(value) && value < best_->value) {
    best_ = std::make_shared<NlpIterate>(rows_.linear_part({x.begin(), x.end()}));
    best_->value = value;
  }
  return value;
}

bool ConstrainedOracle::difference_objective(NlpIterate& iterate) {
  if (!differences_ || std::isnan(iterate.value)) return true;
  point_.assign(iterate.x, iterate.value);
  const auto probe = [this](ConstVector x) { return probe_objective(x); };
  // The gradient gets only part of the tolerance, since the error of the Jacobian adds to its own.
  if (!differences_->differentiate(probe, accuracy_, budget_.tolerance() / 4, point_)) return false;
  std::ranges::copy(point_.gradient, iterate.gradient.begin());
  if (accuracy_ == Accuracy::kVerified) {
    iterate.gradient_error.assign(point_.gradient_error.begin(), point_.gradient_error.end());
  }
  return true;
}

bool ConstrainedOracle::difference_constraints(NlpIterate& iterate) {
  if (function_ == nullptr || function_->has_jacobian) return true;
  if (accuracy_ == Accuracy::kVerified) iterate.jacobian_error.resize(iterate.jacobian.size());
  const Range entries = rows_.nonlinear_entries();
  const auto evaluate = [this](ConstVector x, Vector values) { return call_constraints(x, values, {}); };
  const ConstVector values = rows_.nonlinear().of(ConstVector(iterate.rows));
  const Vector jacobian = entries.of(Vector(iterate.jacobian));
  const Vector error = iterate.jacobian_error.empty() ? Vector() : entries.of(Vector(iterate.jacobian_error));
  return groups_ ? groups_->differentiate(evaluate, rows_.box(), iterate.x, values, accuracy_, jacobian, error)
                 : difference_jacobian(evaluate, rows_.box(), iterate.x, values, accuracy_, jacobian, error);
}

bool ConstrainedOracle::add_derivatives(NlpIterate& iterate) {
  if (iterate.accuracy >= accuracy_) return true;
  // A limit may interrupt, so the iterate is replaced only once its copy is complete.
  NlpIterate copy = iterate;
  if (!difference_constraints(copy) || !difference_objective(copy)) return false;
  copy.accuracy = accuracy_;
  iterate = std::move(copy);
  return true;
}

NlpIteratePtr ConstrainedOracle::evaluate(Array x, bool with_objective) {
  NlpIteratePtr iterate = evaluate_rows(std::move(x));
  return iterate && (!with_objective || add_objective(iterate)) && add_derivatives(*iterate) ? iterate : nullptr;
}

bool ConstrainedOracle::refine_differences(Accuracy accuracy) {
  if (accuracy <= accuracy_) return false;
  accuracy_ = accuracy;
  return true;
}

ConstVector ConstrainedOracle::constraint_hessian(const NlpIterate& at, ConstVector y) {
  if (!evaluator_) return {};
  const auto& pattern = function_->hessian.pattern;
  if (pattern && pattern->count() == 0) return {};
  Array weights(function_->count);
  kernels::scale(-1, rows_.nonlinear().of(y), weights);
  objective_.charge(CallKind::kHessian);
  return evaluator_->hessian(at.x, weights);
}

}  // namespace thw
