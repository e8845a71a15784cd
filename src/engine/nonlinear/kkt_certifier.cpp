#include "engine/nonlinear/kkt_certifier.hpp"

#include <cmath>

#include "engine/nonlinear/derivative_checks.hpp"
#include "engine/smooth/equality_measure.hpp"
#include "engine/smooth/stall_diagnosis.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Forward differences err by about 1e-8 times the curvature, so central ones replace them once the measure is within
// this factor of the tolerance.
constexpr double kForwardMargin = 1000;

// Wrong derivatives make line searches long, so this many calls count as an iteration when progress is judged.
constexpr int64_t kCallsPerIteration = 8;

// In a stalled solve, feasible values within this fraction of each other are ranked by their measures.
constexpr double kStalledValueTolerance = 1e-6;

// Steps are compared with the derivatives once the measure is this small, which makes them short.
constexpr double kCheckedMeasure = 1e-2;

bool is_strictly_inside(const Rows& rows, const NlpIterate& at) {
  for (size_t i = 0; i < rows.count(); ++i) {
    const bool inside = i < rows.equalities ? std::abs(rows.excess(at, i)) <= rows.rounding_error(at, i)
                                            : at.rows[i] > rows.lower[i] && at.rows[i] < rows.upper[i];
    if (!inside) return false;
  }
  return true;
}

}  // namespace

KktCertifier::KktCertifier(Context& context, Array start, bool interior)
    : budget_(context.budget),
      oracle_(context),
      interior_(interior),
      is_warm_(context.problem.has_start_multipliers()),
      start_proof_(context.problem.start_proof()),
      relative_(oracle_, budget_.tolerance(), interior) {
  latest_ = {std::make_shared<NlpIterate>(NlpIterate{.x = std::move(start)}), context.problem.start_multipliers()};
  latest_.multipliers.resize(oracle_.rows().count());
}

void KktCertifier::evaluate_start() {
  if (!start_) start_ = oracle_.evaluate_rows(latest_.iterate->x);
  if (!start_) fail_at_start("constraints", "it is outside the domain, or a value or Jacobian entry is not finite");
  const bool wanted = std::isnan(start_->value) && (!interior_ || is_strictly_inside(oracle_.rows(), *start_));
  if (wanted && !oracle_.add_objective(start_)) fail_at_start("objective", oracle_.objective_fault());
  if (!oracle_.add_derivatives(*start_)) fail_at_start("derivatives", kNoNeighbours);
}

void KktCertifier::check_equalities() {
  EqualityMeasure* equalities = oracle_.objective().equalities();
  if (equalities == nullptr || has_checked_equalities_) return;
  farkas_ = equalities->farkas_certificate();
  has_checked_equalities_ = true;
  if (farkas_.empty()) return;
  farkas_.resize(oracle_.rows().count());
  farkas_proof_.radius = equalities->radius();
  throw Ending{Status::kInfeasible, "the linear equalities contradict each other"};
}

void KktCertifier::end_as_locally_infeasible() {
  has_met_local_infeasibility_ = true;
  throw Ending{Status::kStalled,
               "the solve has met a local minimum of the violation; the constraints may have no solution, or only far "
               "from here"};
}

void KktCertifier::begin() {
  if (!defers_check_) check_equalities();
  evaluate_start();
  if (start_proof_ && start_->accuracy) {
    const KktResiduals found = kkt_residuals(oracle_.rows(), *start_, latest_.multipliers);
    has_passed_ = start_proof_ ==
                  std::array{std::abs(start_->value), found.stationarity, found.feasibility, found.complementarity};
    if (has_passed_) examined_ = {start_, latest_.multipliers};
  }
  const bool is_proven = offer(start_, latest_.multipliers);
  if (is_proven || !is_warm_ || interior_ || !meets_tolerance(latest_)) return;
  relative_.look_around(*start_);
  examined_ = {};
}

void KktCertifier::check_step_to(const NlpIterate& next) {
  if (has_doubted_derivatives_ || !(latest_measure_ <= kCheckedMeasure)) return;
  has_doubted_derivatives_ = step_contradicts_derivatives(oracle_, *latest_.iterate, next);
  if (has_doubted_derivatives_) end_if_derivative_is_wrong(next);
}

void KktCertifier::end_if_derivative_is_wrong(const NlpIterate& at) {
  const std::optional<std::string> finding = find_wrong_jacobian_or_gradient(oracle_, at);
  has_named_derivative_ = finding.has_value();
  if (finding) throw Ending{Status::kStalled, *finding};
}

void KktCertifier::drop_wrong_signs(Array& multipliers) const {
  for (size_t i = 0; i < multipliers.size(); ++i) {
    if (std::isinf(oracle_.rows().bound_for(i, multipliers[i]))) multipliers[i] = 0;
  }
}

double KktCertifier::measure_of(const Candidate& candidate) const {
  if (std::isnan(candidate.iterate->value) || !candidate.iterate->accuracy) return kNaN;
  return kkt_residuals(oracle_.rows(), *candidate.iterate, candidate.multipliers).measure();
}

bool KktCertifier::meets_tolerance(const Candidate& candidate) const {
  return candidate.iterate && candidate.iterate->accuracy == Accuracy::kVerified &&
         budget_.meets_tolerance(measure_of(candidate)) && std::isfinite(kernels::max_norm(candidate.iterate->x));
}

bool KktCertifier::proves_convergence(const Candidate& candidate, bool has_stalled) {
  if (!meets_tolerance(candidate)) return false;
  if (!budget_.has_default_tolerance()) return true;
  if (candidate.iterate == examined_.iterate && candidate.multipliers == examined_.multipliers &&
      (has_passed_ || !has_stalled))
    return has_passed_;
  has_passed_ = relative_.passes(*candidate.iterate, candidate.multipliers, has_stalled);
  examined_ = candidate;
  return has_passed_;
}

bool KktCertifier::offer(NlpIteratePtr iterate, Array multipliers) {
  THW_INVARIANT(iterate != nullptr && multipliers.size() == oracle_.rows().count());
  drop_wrong_signs(multipliers);
  latest_ = {std::move(iterate), std::move(multipliers)};
  latest_measure_ = measure_of(latest_);
  if (budget_.has_default_tolerance() && latest_measure_ < kInfinity &&
      (ScaleFreeTest::is_due(budget_.iterations()) || budget_.meets_tolerance(latest_measure_)))
    relative_.observe(*latest_.iterate);
  // Measures from coarser differences no longer count.
  if (latest_measure_ < best_offer_measure_ ||
      (latest_measure_ < kInfinity && latest_.iterate->accuracy > best_offer_accuracy_)) {
    best_offer_accuracy_ = latest_.iterate->accuracy;
    best_offer_ = latest_;
    best_offer_measure_ = latest_measure_;
  }
  if (latest_measure_ <= kForwardMargin * budget_.tolerance()) oracle_.refine_differences(Accuracy::kCentral);
  if (!budget_.meets_tolerance(latest_measure_)) return false;
  oracle_.refine_differences(Accuracy::kVerified);
  return proves_convergence(latest_);
}

void KktCertifier::offer_infeasibility(const NlpIteratePtr& iterate, Array multipliers) {
  drop_wrong_signs(multipliers);
  double length = 0;
  for (const double y : multipliers) length += std::abs(y);
  if (!std::isnormal(length)) return;
  kernels::scale(1 / length, multipliers, multipliers);
  const ConvexFarkasProof proof =
      check_convex_farkas(oracle_.rows(), *iterate, *start_, multipliers, budget_.tolerance());
  if (!proof.holds) return;
  if (iterate->accuracy != Accuracy::kVerified) {
    oracle_.refine_differences(Accuracy::kVerified);
    return;
  }
  if (!looks_convex(oracle_, *iterate, *start_, multipliers)) {
    throw Ending{Status::kStalled,
                 "the violation is stationary here, but the constraints are not convex, so a feasible point may lie "
                 "elsewhere; try augmented-lagrangian"};
  }
  latest_.iterate = iterate;
  farkas_ = std::move(multipliers);
  farkas_proof_ = proof;
  throw Ending{Status::kInfeasible,
               fmt::format("if the constraints are convex, each point violates one by {:.3g} or more", proof.margin)};
}

Standing KktCertifier::standing() const { return {latest_.iterate->value, latest_measure_, latest_.iterate->x}; }

bool KktCertifier::is_answered() {
  answer_ = {};
  if (budget_.meets_tolerance(latest_measure_) && proves_convergence(latest_)) return true;
  const NlpIterate& at = *latest_.iterate;
  if (std::isnan(at.value)) return false;
  if (oracle_.is_feasible(at) && at.value <= budget_.target()) budget_.end(Status::kTargetReached);
  const int64_t effort =
      std::max(budget_.iterations(), oracle_.has_exact_derivatives() ? budget_.calls() / kCallsPerIteration : 0);
  if (at.accuracy && slow_progress_.is_slow(effort, latest_measure_)) end_if_derivative_is_wrong(at);
  if (divergence_limit_ == kInfinity) divergence_limit_ = divergence_limit(at.x, at.value, at.gradient);
  check_not_unbounded(at.value, divergence_limit_);
  return false;
}

KktCertifier::Candidate KktCertifier::choose_answer(Status status) const {
  const NlpIteratePtr& best = oracle_.best();
  if (!best || status == Status::kConverged || status == Status::kInfeasible || status == Status::kDiverged) {
    return latest_;
  }
  if (!is_cut_off(status) && status != Status::kTargetReached && meets_tolerance(best_offer_)) return best_offer_;
  // At the limit of the arithmetic a slightly lower value may only come from a larger violation, so the measure
  // decides.
  if (status == Status::kStalled && best_offer_.iterate && oracle_.is_feasible(*best_offer_.iterate) &&
      best_offer_.iterate->value <= best->value + kStalledValueTolerance * std::abs(best->value)) {
    return best_offer_;
  }
  return {best, latest_.multipliers};
}

Ending KktCertifier::conclude(Ending cause) {
  answer_ = choose_answer(cause.status);
  if (cause.status == Status::kInfeasible) return cause;
  const double measure = measure_of(answer_);
  bool is_proven = false;
  if (!is_cut_off(cause.status))
    try_probing([&] { is_proven = proves_convergence(answer_, cause.status == Status::kStalled); });
  if (is_proven) {
    return {Status::kConverged,
            fmt::format("the KKT residual is {:.3g}, within tolerance = {}", measure, budget_.tolerance())};
  }
  const NlpIterate& at = *answer_.iterate;
  if (cause.status == Status::kStalled && meets_tolerance(answer_))
    return {cause.status,
            "the KKT residuals are small, but not beside the sizes of the problem; it may need rescaling"};
  if (cause.status == Status::kStalled && at.accuracy && !has_named_derivative_) {
    cause.message = diagnose_derivatives(oracle_, at).value_or(cause.message);
  }
  if (!oracle_.is_feasible(at)) cause.message += fmt::format("; a constraint is violated by {:.3g}", at.violation);
  if (std::isnan(measure)) return cause;
  cause.message += fmt::format("; the KKT residual is {:.3g}", measure);
  if (cause.status == Status::kStalled) cause.message += fmt::format(" and tolerance = {}", budget_.tolerance());
  return cause;
}

void KktCertifier::report(Result& result) const {
  const Candidate& candidate = answer_.iterate ? answer_ : latest_;
  const NlpIterate& at = *candidate.iterate;
  const Rows& rows = oracle_.rows();
  const double measure = measure_of(candidate);
  const bool known = !std::isnan(measure);
  const bool has_rows = at.rows.size() == rows.count();
  const KktResiduals residuals = known ? kkt_residuals(rows, at, candidate.multipliers)
                                       : KktResiduals{kNaN, has_rows ? at.violation : kNaN, 0, kNaN};
  const Array unknown(at.x.size(), kNaN);
  result.set("constraint_evaluations", oracle_.calls(CallKind::kConstraints));
  result.set("hessian_evaluations", oracle_.calls(CallKind::kHessian));
  result.set("locally_infeasible", int64_t{has_met_local_infeasibility_ && !oracle_.is_feasible(at)});
  result.set("objective", at.value);
  result.set("measure", measure);
  result.set("x", at.x);
  result.set("gradient", known ? at.gradient : unknown);
  result.set("activities", has_rows ? at.rows : Array(rows.count(), kNaN));
  result.set("multipliers", candidate.multipliers);
  result.set("reduced_costs", known ? rows.lagrangian_gradient(at, candidate.multipliers) : unknown);
  result.set_text("certificate.kind", farkas_.empty() ? "kkt" : farkas_proof_.holds ? "convex_farkas" : "farkas");
  result.set("certificate.stationarity", residuals.stationarity);
  result.set("certificate.primal_residual", residuals.feasibility);
  result.set("certificate.complementarity", residuals.complementarity);
  result.set("certificate.relative", int64_t{has_passed_ && candidate.iterate == examined_.iterate &&
                                             candidate.multipliers == examined_.multipliers});
  result.set("certificate.tolerance", budget_.tolerance());
  result.set_text("certificate.derivatives", oracle_.has_exact_derivatives() ? "exact" : "differences");
  if (farkas_.empty()) return;
  result.set("farkas", farkas_);
  result.set("certificate.radius", farkas_proof_.radius);
  if (!farkas_proof_.holds) return;
  result.set("certificate.proof_residual", farkas_proof_.residual);
  result.set("certificate.margin", farkas_proof_.margin);
}

}  // namespace thw
