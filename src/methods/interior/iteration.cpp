#include "methods/interior/iteration.hpp"

#include "base/error.hpp"
#include "base/interrupts.hpp"

namespace thw::interior {
namespace {

// A step below this length calls for a centering step, where there are nonsymmetric cones or the iteration is
// conservative.
constexpr double kShortStep = 0.3;
// Centrality correctors move the complementarity products to between these multiples of their target, as in Gondzio's
// paper.
constexpr double kBandLow = 0.1;
constexpr double kBandHigh = 10;
// A step of this length needs no centrality corrector.
constexpr double kLongStep = 0.9;
// A corrector that raises the product of the two step lengths by less than this factor is the last.
constexpr double kMinCorrectorGain = 1.1;
// The boundary is sought beyond 1, so that a fraction of the way to it can still be a full step.
constexpr double kStepSearchLimit = 1.2;
// Where the boundary is flat, the fraction to the boundary lies between these two, and rises as centering falls.
constexpr double kMinFraction = 0.995;
constexpr double kMaxFraction = 0.9999;
// An iterate with an entry of this size is rejected, before products of its entries can overflow.
constexpr double kMaxIterate = 1e100;
// Directions are not refined beyond this relative accuracy.
constexpr double kMinRefinementTolerance = 1e-13;
// An iteration factors at most this often, each time with more regularization.
constexpr int kMaxFactorizations = 4;
// After a corrector with this error before refinement, the next predictor is refined too.
constexpr double kPoorDirection = 100;
// The iteration fails if the step must be shorter than this.
constexpr double kMinStep = 1e-8;

// Each corrector costs a solve, so more are allowed where a factorization costs many solves. Semidefinite cones have no
// centrality corrector, and store only one right-hand side.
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
      max_correctors_(affordable_correctors(form, settings, kkt_.factorization())),
      conservative_(settings.conservative),
      separate_steps_(!conservative_ && form.quadratic.lines() == 0 && form.nonsymmetric.size() == 0) {
  if (max_correctors_ > 0) trial_.emplace(form, Point::Kind::kDirection);
}

bool Iteration::start() {
  kernels::fill(0, point_.all());
  find_starting_point(form_, cones_, kkt_, conservative_, point_);
  residuals_.update(form_, point_);
  return cones_.update_scaling(point_);
}

PrimalDual Iteration::max_steps(const Point& direction, double limit) {
  if (direction.tau() < 0) limit = std::min(limit, -1 / direction.tau());
  if (direction.kappa() < 0) limit = std::min(limit, -point_.kappa() / direction.kappa());
  PrimalDual steps{limit, limit};
  for (ConeGroup* group : cones_.all) group->limit_steps(point_, direction, steps);
  return separate_steps_ ? steps : PrimalDual{steps.least(), steps.least()};
}

void Iteration::form_corrector_rhs(PrimalDual steps) {
  const double remaining = 1 - steps.least();
  // The scaling of a nonsymmetric cone is good only near the central path, so a short step is followed by a centering
  // step.
  const bool recenters = (form_.nonsymmetric.size() > 0 || conservative_) && last_step_ < kShortStep;
  centering_ = recenters ? 1 - last_step_ : std::min(remaining * remaining * remaining, remaining / 4);
  // The second-order term of a predictor that was blocked almost at once is unreliable, so it is damped.
  const double weight = recenters ? 0 : std::min(1.0, 10 * steps.least());
  rhs_.reduction = conservative_ || recenters ? 1 - centering_ : 1;
  rhs_.kappa = point_.kappa() + weight * direction_.tau() * direction_.kappa() - centering_ * mu();
  for (ConeGroup* group : cones_.all)
    group->form_corrector_rhs(point_, direction_, weight, centering_ * mu(), rhs_.cones);
}

void Iteration::correct_centrality(PrimalDual steps) {
  const CentralityBand band{kBandLow * centering_ * mu(), kBandHigh * centering_ * mu()};
  for (int k = 0; k < max_correctors_ && steps.least() < kLongStep; ++k) {
    const auto longer = [](double step) { return std::min(1.0, 1.5 * step + 0.15); };
    const PrimalDual trial_steps{longer(steps.primal), longer(steps.dual)};
    trial_rhs_ = rhs_;
    for (ConeGroup* group : cones_.all)
      group->correct_centrality(point_, direction_, trial_steps, band, trial_rhs_.cones);
    trial_rhs_.kappa -= band.correction((1 + trial_steps.least() * direction_.tau()) *
                                        (point_.kappa() + trial_steps.least() * direction_.kappa()));
    newton_.solve(trial_rhs_, *trial_);
    const PrimalDual reached = max_steps(*trial_, 1);
    const double gain = reached.primal * reached.dual / (steps.primal * steps.dual);
    if (!(gain > 1)) return;
    std::swap(direction_, *trial_);
    std::swap(rhs_, trial_rhs_);
    ++record_.correctors;
    steps = reached;
    if (gain < kMinCorrectorGain) return;
  }
}

PrimalDual Iteration::find_direction() {
  newton_.predict(rhs_, direction_);
  if (refines_predictor_) refinement_.refine(1, direction_);
  check_interrupts();
  has_corrector_rhs_ = true;
  form_corrector_rhs(max_steps(direction_, 1));
  check_interrupts();
  newton_.solve(rhs_, direction_);
  if (max_correctors_ > 0) correct_centrality(max_steps(direction_, 1));
  record_.refinement = refinement_.refine(rhs_.reduction, direction_);
  check_interrupts();
  return max_steps(direction_, kStepSearchLimit);
}

// Close to a curved boundary the next step would be short, so such cones go only 90% to 99% of the way.
double Iteration::fraction_to_boundary(double step) const {
  const bool curved = form_.orthant.begin > form_.zero.end || !form_.blocks.empty();
  return curved || conservative_ ? 0.9 + 0.09 * step : std::clamp((1 - centering_) * step, kMinFraction, kMaxFraction);
}

// The primal and the dual part take their own steps, and each is rescaled to tau = 1 by itself.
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
  if (!(kernels::max_norm(next_.all()) < kMaxIterate) || !cones_.update_scaling(next_)) return false;
  THW_INVARIANT(next_.tau() == 1 && point_.tau() == 1);
  std::swap(point_, next_);
  has_corrector_rhs_ = false;
  residuals_.update(form_, point_);
  record_.steps = steps;
  last_step_ = steps.least();
  return true;
}

bool Iteration::step(double tolerance) {
  refinement_.set_weights(point_, residuals_, std::max(tolerance, kMinRefinementTolerance));
  PrimalDual steps{};
  for (int tries = 0; tries < kMaxFactorizations; ++tries) {
    // The corrector of a semidefinite cone has overwritten the right-hand side of its predictor, which scaling
    // restores.
    if (std::exchange(has_corrector_rhs_, false)) cones_.semidefinite.update_scaling(point_);
    record_ = {.replaced_pivots = kkt_.factor(regularizer_.at(point_))};
    steps = find_direction();
    if (regularizer_.update_from(record_.replaced_pivots, record_.refinement, steps.least(), tries)) break;
  }
  refines_predictor_ = record_.refinement.first_error > kPoorDirection && form_.blocks.empty();
  if (!(record_.refinement.error < kInfinity)) return false;
  const double fraction = fraction_to_boundary(std::min(1.0, steps.least()));
  steps = {std::min(1.0, fraction * steps.primal), std::min(1.0, fraction * steps.dual)};
  // Rounding, or the estimate of an eigenvalue, may have put the end of the step outside the cones, so the step
  // backtracks.
  for (double cut = 0.9; steps.least() > kMinStep; cut *= cut) {
    if (move(steps)) return true;
    steps = {cut * steps.primal, cut * steps.dual};
  }
  return false;
}

}  // namespace thw::interior
