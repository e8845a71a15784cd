#include "methods/interior/iteration.hpp"

#include "base/interrupts.hpp"
#include "methods/interior/starting_point.hpp"

namespace thw::interior {
namespace {

// Each costs a solve. A semidefinite cone has no corrector, and keeps one target only.
int affordable_correctors(const ConicForm& form, const IterationSettings& settings, const QuasiDefiniteFactor& factor) {
  if (!form.blocks.empty()) return 0;
  if (settings.correctors >= 0) return settings.correctors;
  if (form.nonsymmetric.size() > 0) return 0;
  const double ratio = factor.solves_per_factorization();
  return ratio > 50 ? 4 : ratio > 20 ? 3 : ratio > 8 ? 2 : 1;
}

}  // namespace

Iteration::Iteration(const ConicForm& form, const IterationSettings& settings, std::unique_ptr<KktAnalysis> earlier)
    : form_(form),
      cones_(form),
      kkt_(form, cones_, settings.kkt_form, std::move(earlier)),
      point_(form, Point::Kind::kIterate),
      next_(form, Point::Kind::kIterate),
      direction_(form, Point::Kind::kDirection),
      residuals_(form),
      newton_(form, cones_, kkt_, point_, residuals_),
      refinement_(form, newton_),
      regularizer_(form),
      most_correctors_(affordable_correctors(form, settings, kkt_.factorization())),
      careful_(settings.careful),
      separate_steps_(!careful_ && form.quadratic.lines() == 0 && form.nonsymmetric.size() == 0) {
  if (most_correctors_ > 0) trial_.emplace(form, Point::Kind::kDirection);
}

bool Iteration::start() {
  kernels::fill(0, point_.all());
  find_starting_point(form_, cones_, kkt_, careful_, point_);
  residuals_.update(form_, point_);
  return cones_.update_scaling(point_);
}

PrimalDual Iteration::longest_steps(const Point& direction, double limit) {
  if (direction.tau() < 0) limit = std::min(limit, -1 / direction.tau());
  if (direction.kappa() < 0) limit = std::min(limit, -point_.kappa() / direction.kappa());
  PrimalDual steps{limit, limit};
  for (ConeGroup* group : cones_.all) group->limit_steps(point_, direction, steps);
  return separate_steps_ ? steps : PrimalDual{steps.least(), steps.least()};
}

void Iteration::aim_corrector(PrimalDual steps) {
  const double left = 1 - steps.least();
  // The scaling of a nonsymmetric cone is good only near the central path, to which a short step calls for a return.
  const bool returns = (form_.nonsymmetric.size() > 0 || careful_) && last_step_ < 0.3;
  centering_ = returns ? 1 - last_step_ : std::min(left * left * left, left / 4);
  // The second-order term of a predictor that was blocked at once says little.
  const double weight = returns ? 0 : std::min(1.0, 10 * steps.least());
  goal_.shrink = careful_ || returns ? 1 - centering_ : 1;
  goal_.kappa_target = point_.kappa() + weight * direction_.tau() * direction_.kappa() - centering_ * mu();
  for (ConeGroup* group : cones_.all) group->aim(point_, direction_, weight, centering_ * mu(), goal_.target);
}

void Iteration::recentre(PrimalDual steps) {
  const Band band{0.1 * centering_ * mu(), 10 * centering_ * mu()};
  for (int k = 0; k < most_correctors_ && steps.least() < 0.9; ++k) {
    const auto longer = [](double step) { return std::min(1.0, 1.5 * step + 0.15); };
    const PrimalDual hoped{longer(steps.primal), longer(steps.dual)};
    trial_goal_ = goal_;
    for (ConeGroup* group : cones_.all) group->recentre(point_, direction_, hoped, band, trial_goal_.target);
    trial_goal_.kappa_target -=
        band.correction((1 + hoped.least() * direction_.tau()) * (point_.kappa() + hoped.least() * direction_.kappa()));
    newton_.solve(trial_goal_, *trial_);
    const PrimalDual reached = longest_steps(*trial_, 1);
    const double gain = reached.primal * reached.dual / (steps.primal * steps.dual);
    if (!(gain > 1)) return;
    std::swap(direction_, *trial_);
    std::swap(goal_, trial_goal_);
    ++record_.correctors;
    steps = reached;
    if (gain < 1.1) return;
  }
}

PrimalDual Iteration::find_direction() {
  newton_.predict(goal_, direction_);
  if (refines_predictor_) refinement_.refine(1, direction_);
  check_interrupts();
  has_aimed_ = true;
  aim_corrector(longest_steps(direction_, 1));
  check_interrupts();
  newton_.solve(goal_, direction_);
  if (most_correctors_ > 0) recentre(longest_steps(direction_, 1));
  record_.refinement = refinement_.refine(goal_.shrink, direction_);
  check_interrupts();
  return longest_steps(direction_, 1.2);
}

// Near a curved boundary the next step would be short.
double Iteration::share_of_longest_step(double reach) const {
  const bool curved = form_.orthant.begin > form_.zero.end || !form_.blocks.empty();
  return curved || careful_ ? 0.9 + 0.09 * reach : std::clamp((1 - centering_) * reach, 0.995, 0.9999);
}

// Each side is scaled back to tau = 1 by itself.
bool Iteration::move(PrimalDual steps) {
  const auto advance = [&](double step, ConstVector from, ConstVector change, Vector to) {
    const double scale = 1 / (1 + step * direction_.tau());
    kernels::combine(scale, from, scale * step, change, to);
  };
  advance(steps.primal, point_.x, direction_.x, next_.x);
  advance(steps.primal, point_.s, direction_.s, next_.s);
  advance(steps.dual, point_.z, direction_.z, next_.z);
  advance(steps.dual, point_.dense_z, direction_.dense_z, next_.dense_z);
  const double kappa_step = direction_.tau() < 0 ? std::max(steps.primal, steps.dual) : steps.least();
  next_.tau() = 1;
  next_.kappa() = (point_.kappa() + kappa_step * direction_.kappa()) / (1 + kappa_step * direction_.tau());
  if (!(kernels::max_norm(next_.all()) < 1e100) || !cones_.update_scaling(next_)) return false;
  std::swap(point_, next_);
  has_aimed_ = false;
  residuals_.update(form_, point_);
  record_.steps = steps;
  last_step_ = steps.least();
  return true;
}

bool Iteration::step(double tolerance) {
  refinement_.set_weights(point_, residuals_, std::max(tolerance, 1e-13));
  PrimalDual steps{};
  for (int tries = 0; tries < 4; ++tries) {
    // The corrector of a semidefinite cone has overwritten the target of its predictor.
    if (std::exchange(has_aimed_, false)) cones_.semidefinite.update_scaling(point_);
    record_ = {.replaced_pivots = kkt_.factor(regularizer_.at(point_))};
    steps = find_direction();
    if (regularizer_.review(record_.replaced_pivots, record_.refinement, steps.least(), tries)) break;
  }
  refines_predictor_ = record_.refinement.first_error > 100 && form_.blocks.empty();
  if (!(record_.refinement.error < kInfinity)) return false;
  const double share = share_of_longest_step(std::min(1.0, steps.least()));
  steps = {std::min(1.0, share * steps.primal), std::min(1.0, share * steps.dual)};
  // Rounding, or the estimate of an eigenvalue, may have put the end of the step outside.
  for (double cut = 0.9; steps.least() > 1e-8; cut *= cut) {
    if (move(steps)) return true;
    steps = {cut * steps.primal, cut * steps.dual};
  }
  return false;
}

}  // namespace thw::interior
