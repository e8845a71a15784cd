#include "methods/interior/attempt.hpp"

namespace thw::interior {

Attempt::Attempt(Context& context, ProgramCertifier& certifier, WorkingProgram working, Formulation::Choices choices,
                 const IterationSettings& settings)
    : context_(context),
      certifier_(certifier),
      working_(std::move(working)),
      formulation_(context, working_.program(), choices),
      iteration_(formulation_.form(), settings, context.hooks.cache->take<KktAnalysis>()),
      best_(formulation_.form(), Point::Kind::kIterate) {}

Attempt::~Attempt() {
  // The dense block of a semidefinite program needs no analysis, and is large.
  std::unique_ptr<KktAnalysis> analysis = iteration_.kkt().release_analysis();
  if (analysis->pattern.dense_nodes.size() <= 1000) context_.hooks.cache->keep(std::move(analysis));
}

bool Attempt::step() {
  if (!started_) {
    if (!iteration_.start()) return false;
    started_ = true;
  }
  // Directions are refined to a share of the rows' terms, which is too rough where only the violation is left.
  const double accuracy = context_.budget.tolerance() * (certifier_.lacks_only_feasibility() ? 1e-5 : 1);
  if (idle_steps_ > (best_measure_ < 1e-5 ? 4 : 40) || !iteration_.step(accuracy)) return false;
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

Finding Attempt::finding_at(const Point& point, bool as_ray) const {
  return working_.users_finding(formulation_.finding(point, as_ray), as_ray);
}

void Attempt::examine() {
  const Residuals& now = iteration_.residuals();
  const double tolerance = context_.budget.tolerance();
  if (now.measure() < best_measure_) {
    best_measure_ = now.measure();
    best_.assign(point());
  }
  // Far from a solution the relative measures may stand still while the products fall.
  const double progress = std::min({now.measure(), now.farkas_residual, now.ray_residual});
  const bool gained = progress < 0.6 * best_progress_ || (now.products < 0.5 * least_products_ && now.gap > 1e-3);
  idle_steps_ = gained ? 0 : idle_steps_ + 1;
  if (gained) best_progress_ = std::min(best_progress_, progress);
  if (gained) least_products_ = std::min(least_products_, now.products);
  // The certifier sees only what violates a constraint, and so may be content with larger residuals.
  const bool near =
      (now.gap <= 2 * tolerance && now.measure() <= 100 * tolerance) || certifier_.lacks_only_feasibility();
  const bool swapped = formulation_.is_dualized();
  if (near || (!known_ray_.empty() && now.measure() <= 1e-6)) offer(point(), now.measure());
  try_disproof(true, swapped ? now.ray_residual : now.farkas_residual);
  if (known_ray_.empty()) try_disproof(false, swapped ? now.farkas_residual : now.ray_residual);
}

// Far out along a ray every violation is small beside its terms. Only multipliers that vanish show that a point is
// feasible for a better reason.
void Attempt::offer(const Point& point, double measure) {
  Finding finding = finding_at(point);
  if (measure <= 1e-6) finding.ray = known_ray_;
  certifier_.offer(std::move(finding));
}

void Attempt::offer_best_point() {
  if (started_) offer(best_measure_ < kInfinity ? best_ : point(), best_measure_);
}

void Attempt::try_disproof(bool farkas, double residual) {
  double& tried = tried_residuals_[farkas ? 1 : 0];
  if (!(residual <= 1e-8 && residual <= tried / 4)) return;
  tried = residual;
  Finding direction = finding_at(point(), true);
  if (!farkas) {
    ray_ = certifier_.refined(DisproofKind::kRay, std::move(direction.x));
    return;
  }
  Finding finding = finding_at(best_);
  finding.farkas = certifier_.refined(DisproofKind::kFarkas, std::move(direction.multipliers));
  if (!finding.farkas.empty()) certifier_.offer(std::move(finding));
}

Standing Attempt::standing() const {
  if (!started_) return {};
  return {working_.users_objective(formulation_.objective(iteration_.residuals().objective)),
          iteration_.residuals().measure()};
}

}  // namespace thw::interior
