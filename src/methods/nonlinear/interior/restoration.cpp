#include "methods/nonlinear/interior/restoration.hpp"

#include "kernels/vector.hpp"
#include "methods/nonlinear/interior/starting_points.hpp"

namespace thw::nonlinear_interior {
namespace {

// The phase must cut the infeasibility to this fraction.
constexpr double kRequiredReduction = 0.9;
// The elastic problem is solved at the first error. A violation above the second is then a local minimum.
constexpr double kElasticTolerance = 1e-8;
constexpr double kRestoredViolation = 1e-7;
// A phase whose steps fail at this error has reached the same point as far as rounding allows.
constexpr double kStationaryError = 1e-4;
constexpr int kMaxFailedSteps = 3;

BarrierIteration first_iteration(const Tools& tools, const BarrierProblem& elastic, const BarrierIteration& regular) {
  const double mu = std::max(regular.mu().value(), regular.error().primal);
  return {tools, elastic, elastic_start(elastic, regular.point(), mu), BarrierParameter(mu, /*is_adaptive=*/false)};
}

}  // namespace

Restoration::Restoration(const Tools& tools, const BarrierProblem& problem, BarrierIteration& regular)
    : tools_(tools),
      problem_(problem),
      regular_(regular),
      elastic_(problem.elastic_form(regular.point().at->x)),
      iteration_(first_iteration(tools, elastic_, regular)) {
  regular.search().forbid_start();
  tools.hessian.restart();
}

bool Restoration::hand_back(bool ignores_filter) {
  PrimalDual point = regular_part(problem_, iteration_.point());
  if (!ignores_filter && point.infeasibility > kRequiredReduction * regular_.point().infeasibility) return false;
  // The iterates of this phase have no objective, so a copy gets it.
  point.at = std::make_shared<NlpIterate>(*point.at);
  if (!tools_.oracle.add_objective(point.at) || !tools_.oracle.add_derivatives(*point.at)) return false;
  problem_.complete(point);
  if (!ignores_filter && !regular_.search().improves(point)) return false;
  // The multipliers of this phase belong to another objective. The new ones are central, unless that makes them large.
  for (const double gap : point.gaps) point.z.push_back(regular_.mu().value() / gap);
  if (kernels::max_norm(point.z) > kLargestEstimate) std::ranges::fill(point.z, 1);
  if (ignores_filter) regular_.search().clear_filter();
  regular_.restart_at(std::move(point));
  tools_.hessian.restart();
  return true;
}

Restoration::Outcome Restoration::step() {
  bool has_failed = false;
  if (!has_stepped_) has_failed = iteration_.step(kElasticTolerance / 10) != BarrierIteration::Outcome::kMoved;
  has_stepped_ = !has_failed;
  if (!has_failed && hand_back(/*ignores_filter=*/false)) return Outcome::kRestored;
  const double error = iteration_.error().for_parameter(0);
  progress_.observe(iteration_.point(), iteration_.error());
  if (has_failed && ++failures_ <= kMaxFailedSteps) {
    // The elastic variables can always cancel the residuals.
    iteration_.search().clear_filter();
    tools_.oracle.refine_differences();
    iteration_.restart_at(elastic_start(elastic_, iteration_.point(), iteration_.mu().value()));
  } else if (has_failed || error <= kElasticTolerance || progress_.has_stopped()) {
    const PrimalDual point = regular_part(problem_, iteration_.point());
    if (kernels::max_norm(point.residuals) <= kRestoredViolation)
      return hand_back(/*ignores_filter=*/true) ? Outcome::kRestored : Outcome::kFailed;
    return error <= kStationaryError ? Outcome::kLocallyInfeasible : Outcome::kFailed;
  }
  has_stepped_ = false;
  return Outcome::kMoved;
}

}  // namespace thw::nonlinear_interior
