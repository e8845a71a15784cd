#include "methods/fit/subproblem.hpp"

#include "base/interrupts.hpp"
#include "kernels/vector.hpp"
#include "methods/fit/penalized_quadratic.hpp"

namespace thw::fit {

Subproblem::Subproblem(const SmoothLoss& loss, bool newton)
    : loss_(loss),
      newton_(newton),
      slopes_(loss.weights().size()),
      curvatures_(slopes_.size()),
      model_curvatures_(slopes_.size()),
      change_(slopes_.size()),
      trial_(slopes_.size()) {}

void Subproblem::set_columns(std::unique_ptr<LocalModel> columns, std::vector<CoordinateTerm> terms) {
  columns_ = std::move(columns);
  terms_ = std::move(terms);
  has_curvatures_ = false;
  gradient_.resize(terms_.size());
  diagonal_.resize(terms_.size());
}

// Backtracks by Armijo's rule. A decrease that rounding would hide is accepted on the model's prediction.
bool Subproblem::search(Vector x, Vector predictions) {
  // This is the fraction of the predicted decrease that a step must achieve.
  constexpr double kArmijo = 0.01;
  THW_INVARIANT(x.size() == terms_.size() && next_.size() == x.size());
  std::vector<double> direction(x.size());
  kernels::add_scaled(next_, -1, x, direction);
  const auto penalty_change = [&](double step) {
    double sum = 0;
    for (size_t j = 0; j < x.size(); ++j) sum += terms_[j].value(x[j] + step * direction[j]) - terms_[j].value(x[j]);
    return sum;
  };
  if (kernels::max_norm(direction) == 0) return false;
  const double predicted = kernels::dot(gradient_, direction) + penalty_change(1);
  columns_->multiply(direction, change_);
  for (double step = 1; step > 1e-14; step /= step < 0.1 ? 8 : 2) {
    kernels::add_scaled(predictions, step, change_, trial_);
    const double value = loss_.evaluate(trial_, slopes_, curvatures_);
    if (!(value - value_ + penalty_change(step) <= kArmijo * step * predicted + 1e-14 * std::abs(value_))) continue;
    damping_ = step == 1 ? damping_ / 10 : step < 0.2 ? std::clamp(10 * damping_, 1e-6, 1.0) : damping_;
    value_ = value;
    for (size_t j = 0; j < x.size(); ++j)
      x[j] = step == 1 ? next_[j] : std::clamp(x[j] + step * direction[j], terms_[j].lower, terms_[j].upper);
    std::copy(trial_.begin(), trial_.end(), predictions.begin());
    return true;
  }
  value_ = loss_.evaluate(predictions, slopes_, curvatures_);
  return false;
}

bool Subproblem::solve(double accuracy, Vector x, Vector predictions) {
  value_ = loss_.evaluate(predictions, slopes_, curvatures_);
  // Newton steps are few and accurate, and steps of a few sweeps are many and rough. A quadratic loss equals its
  // model, which is therefore always minimized accurately.
  const int max_steps = newton_ ? 30 : 200;
  const int max_idle_steps = newton_ ? 8 : 30;
  const int max_sweeps = newton_ || loss_.is_quadratic() ? 300 : 7;
  double least_violation = kInfinity;
  for (int steps = 0, idle = 0; steps < max_steps && idle < max_idle_steps; ++steps) {
    check_interrupts();
    columns_->multiply_transposed(slopes_, gradient_);
    double violation = 0;
    for (size_t j = 0; j < x.size(); ++j) violation = std::max(violation, terms_[j].violation(x[j], gradient_[j]));
    if (violation <= accuracy) return true;
    idle = violation < least_violation ? 0 : idle + 1;
    least_violation = std::min(least_violation, violation);
    if (!has_curvatures_) {
      const double floor = loss_.is_quadratic() ? 0 : std::max(damping_, 1e-12) * loss_.largest_curvature();
      kernels::add_scaled(curvatures_, floor, loss_.weights(), model_curvatures_);
      columns_->set_curvatures(model_curvatures_, diagonal_);
      has_curvatures_ = loss_.is_quadratic();
    }
    next_.assign(x.begin(), x.end());
    // The forcing term is tighter with a formed Hessian, where sweeps are cheap.
    const double forcing = loss_.is_quadratic() ? 0 : columns_->hessian() != nullptr ? 1e-3 : 0.1;
    PenalizedQuadratic(*columns_, terms_, diagonal_, gradient_, next_)
        .minimize(std::max(accuracy / 2, forcing * violation), max_sweeps);
    if (!search(x, predictions)) return false;
  }
  return false;
}

}  // namespace thw::fit
