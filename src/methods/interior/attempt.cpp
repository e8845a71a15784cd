#include "methods/interior/attempt.hpp"

namespace thw::interior {
namespace {

// A larger dense block is not put in the factorization cache, since it takes much memory and needs no analysis.
constexpr size_t kMaxCachedDenseNodes = 1000;
// When only feasibility is lacking, directions are refined to this fraction of the tolerance.
constexpr double kFeasibilityAccuracy = 1e-5;
// An attempt whose measure is below this is near a solution. It gives up after a few steps without progress there, and
// after many elsewhere.
constexpr double kNearSolution = 1e-5;
constexpr int kMaxStalledNear = 4;
constexpr int kMaxStalledFar = 40;
// A point is offered together with an unbounded ray only if its measure is at most this.
constexpr double kRayPointMeasure = 1e-6;
// An iterate is tried as a certificate once its residual as one is at most this.
constexpr double kMaxRayResidual = 1e-8;

}  // namespace

Attempt::Attempt(Context& context, ProgramCertifier& certifier, WorkingProgram working, Formulation::Choices choices,
                 const IterationSettings& settings)
    : context_(context),
      certifier_(certifier),
      working_(std::move(working)),
      formulation_(context, working_.program(), choices),
      iteration_(formulation_.form(), settings, context.hooks.cache->take<KktAnalysis>()),
      best_(formulation_.form(), Point::Kind::kIterate) {}

Attempt::~Attempt() {
  std::unique_ptr<KktAnalysis> analysis = iteration_.kkt().release_analysis();
  if (analysis->pattern.dense_nodes.size() <= kMaxCachedDenseNodes) context_.hooks.cache->keep(std::move(analysis));
}

bool Attempt::step() {
  if (!started_) {
    if (!iteration_.start()) return false;
    started_ = true;
  }
  // Directions are refined relative to the terms of the rows, which is too coarse when only the absolute violation is
  // left to remove.
  const double accuracy =
      context_.budget.tolerance() * (certifier_.lacks_only_feasibility() ? kFeasibilityAccuracy : 1);
  if (stalled_steps_ > (best_measure_ < kNearSolution ? kMaxStalledNear : kMaxStalledFar) || !iteration_.step(accuracy))
    return false;
  const Residuals& now = iteration_.residuals();
  const StepRecord& step = iteration_.last_step();
  context_.log(LogLevel::kDetail,
               "objective {:.10g}, residuals {:.1e} {:.1e}, gap {:.1e}, steps {:.3f} {:.3f}, {} correctors, {} "
               "refinements, {} pivots replaced",
               standing().objective, now.primal_size, now.dual_size, now.gap, step.steps.primal, step.steps.dual,
               step.correctors, step.refinement.steps, step.replaced_pivots);
  examine();
  return true;
}

CandidateSolution Attempt::candidate_at(const Point& point, bool as_ray) const {
  return working_.users_candidate(formulation_.candidate(point, as_ray), as_ray);
}

void Attempt::examine() {
  const Residuals& now = iteration_.residuals();
  const double tolerance = context_.budget.tolerance();
  if (now.measure() < best_measure_) {
    best_measure_ = now.measure();
    best_.assign(point());
  }
  // A step makes progress if it cuts the best residual by 40%. Far from a solution the relative measures may stand
  // still while the complementarity falls, so halving that counts too.
  const double progress = std::min({now.measure(), now.farkas_residual, now.ray_residual});
  const bool gained =
      progress < 0.6 * best_progress_ || (now.complementarity < 0.5 * least_complementarity_ && now.gap > 1e-3);
  stalled_steps_ = gained ? 0 : stalled_steps_ + 1;
  if (gained) best_progress_ = std::min(best_progress_, progress);
  if (gained) least_complementarity_ = std::min(least_complementarity_, now.complementarity);
  // The certifier sees only what violates a constraint, so it may accept a point whose residuals are larger than the
  // tolerance.
  const bool near =
      (now.gap <= 2 * tolerance && now.measure() <= 100 * tolerance) || certifier_.lacks_only_feasibility();
  const bool swapped = formulation_.is_dualized();
  if (near || (!known_ray_.empty() && now.measure() <= kRayPointMeasure)) offer(point(), now.measure());
  try_ray(true, swapped ? now.ray_residual : now.farkas_residual);
  if (known_ray_.empty()) try_ray(false, swapped ? now.farkas_residual : now.ray_residual);
}

// Far out along a ray every violation is small relative to its terms. Only a small measure, for which the multipliers
// must vanish, shows that a point is really feasible.
void Attempt::offer(const Point& point, double measure) {
  CandidateSolution candidate = candidate_at(point);
  if (measure <= kRayPointMeasure) candidate.ray = known_ray_;
  certifier_.offer(std::move(candidate));
}

void Attempt::offer_best_point() {
  if (started_) offer(best_measure_ < kInfinity ? best_ : point(), best_measure_);
}

void Attempt::try_ray(bool farkas, double residual) {
  double& tried = tried_residuals_[farkas ? 1 : 0];
  if (!(residual <= kMaxRayResidual && residual <= tried / 4)) return;
  tried = residual;
  CandidateSolution direction = candidate_at(point(), true);
  if (!farkas) {
    ray_ = certifier_.refined(RayKind::kRay, std::move(direction.x));
    return;
  }
  CandidateSolution candidate = candidate_at(best_);
  candidate.farkas = certifier_.refined(RayKind::kFarkas, std::move(direction.multipliers));
  if (!candidate.farkas.empty()) certifier_.offer(std::move(candidate));
}

Standing Attempt::standing() const {
  if (!started_) return {};
  return {working_.users_objective(formulation_.objective(iteration_.residuals().objective)),
          iteration_.residuals().measure()};
}

}  // namespace thw::interior
