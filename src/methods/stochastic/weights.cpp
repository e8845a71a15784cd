#include "methods/stochastic/weights.hpp"

namespace thw::stochastic {

void SkippedSteps::prepare(double step, double l2, size_t max_steps) {
  if (step == step_ && !table_.empty()) return;
  step_ = step;
  l2_ = l2;
  const double shrink = 1 / (1 + step * l2);
  table_.assign(1, {1, 0});
  // A tiny decay is flushed to zero, because subnormal numbers would slow the arithmetic down.
  while (table_.size() <= max_steps)
    table_.push_back(
        {table_.back().decay < 1e-200 ? 0 : shrink * table_.back().decay, shrink * (table_.back().drift + step)});
}

SkippedSteps::Effect SkippedSteps::effect_of(double l2, int32_t steps) const {
  if (l2 == 0) return {1, step_ * steps};
  const double lost = -std::expm1(-steps * std::log1p(step_ * l2));
  return {1 - lost, lost / l2};
}

// The mean gradient outweighs the l1 penalty and drives x across zero. Bisection finds the last step before the
// crossing; the next step may end exactly at 0.
double SkippedSteps::across_zero(const CoordinateTerm& term, double x, double mean, int32_t steps) const {
  const double slope_before = mean + std::copysign(term.l1, x);
  int32_t before = 0;
  for (int32_t past = x == 0 ? 0 : steps; past - before > 1;) {
    const int32_t middle = before + (past - before) / 2;
    (on_one_side(term, x, slope_before, middle) * x > 0 ? before : past) = middle;
  }
  const double last = on_one_side(term, x, slope_before, before);
  const double first = prox_of({term.l1, term.l2}, last - step_ * mean, step_);
  return on_one_side(term, first, mean - std::copysign(term.l1, mean), steps - before - 1);
}

std::vector<CoordinateTerm> terms_of(const View& problem, const SampleLosses& model, bool separable) {
  std::vector<CoordinateTerm> terms =
      separable ? penalty_terms(problem) : std::vector<CoordinateTerm>(problem.dimension());
  for (size_t j = 0; j < model.outputs * model.features->cols(); ++j) terms[j].l2 += model.ridge;
  return terms;
}

}  // namespace thw::stochastic
