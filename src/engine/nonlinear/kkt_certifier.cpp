#include "engine/nonlinear/kkt_certifier.hpp"

#include <cmath>

#include "engine/nonlinear/derivative_diagnosis.hpp"
#include "engine/smooth/equality_measure.hpp"
#include "engine/smooth/stall_diagnosis.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Forward differences err by about 1e-8 times the curvature, so they give way well before the tolerance.
constexpr double kForwardMargin = 1000;

bool is_strictly_inside(const Rows& rows, const Sample& at) {
  for (size_t i = 0; i < rows.count(); ++i) {
    const bool inside = i < rows.equalities ? std::abs(rows.excess(at, i)) <= rows.noise(at, i)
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
      relative_(oracle_, budget_.tolerance(), interior) {
  latest_ = {std::make_shared<Sample>(Sample{.x = std::move(start)}), Array(oracle_.rows().count())};
}

void KktCertifier::evaluate_start() {
  if (!start_) start_ = oracle_.evaluate_rows(latest_.sample->x);
  if (!start_) fail_at_start("constraints", "it is outside the domain, or a value or Jacobian entry is not finite");
  const bool wanted = std::isnan(start_->value) && (!interior_ || is_strictly_inside(oracle_.rows(), *start_));
  if (wanted && !oracle_.add_objective(start_)) fail_at_start("objective", oracle_.objective_fault());
  if (!oracle_.add_derivatives(*start_)) fail_at_start("derivatives", kNoNeighbours);
}

void KktCertifier::begin() {
  if (EqualityMeasure* equalities = oracle_.objective().equalities()) farkas_ = equalities->contradiction();
  if (!farkas_.empty()) {
    farkas_.resize(oracle_.rows().count());
    disproof_.radius = oracle_.objective().equalities()->radius();
    throw Ending{Status::kInfeasible, "the linear equalities contradict each other"};
  }
  evaluate_start();
  offer(start_, latest_.multipliers);
}

void KktCertifier::drop_wrong_signs(Array& multipliers) const {
  for (size_t i = 0; i < multipliers.size(); ++i) {
    if (std::isinf(oracle_.rows().side_of(i, multipliers[i]))) multipliers[i] = 0;
  }
}

double KktCertifier::measure_of(const Claim& claim) const {
  if (std::isnan(claim.sample->value) || !claim.sample->accuracy) return kNaN;
  return kkt_residuals(oracle_.rows(), *claim.sample, claim.multipliers).measure();
}

bool KktCertifier::meets_tolerance(const Claim& claim) const {
  return claim.sample && claim.sample->accuracy == Accuracy::kVerified && budget_.meets_tolerance(measure_of(claim)) &&
         std::isfinite(kernels::max_norm(claim.sample->x));
}

bool KktCertifier::proves_convergence(const Claim& claim, bool has_stalled) {
  if (!meets_tolerance(claim)) return false;
  if (!budget_.has_default_tolerance()) return true;
  if (claim.sample == examined_.sample && claim.multipliers == examined_.multipliers && (has_passed_ || !has_stalled))
    return has_passed_;
  has_passed_ = relative_.passes(*claim.sample, claim.multipliers, has_stalled);
  examined_ = claim;
  return has_passed_;
}

bool KktCertifier::offer(SamplePtr sample, Array multipliers) {
  drop_wrong_signs(multipliers);
  latest_ = {std::move(sample), std::move(multipliers)};
  latest_measure_ = measure_of(latest_);
  if (budget_.has_default_tolerance() && latest_measure_ < kInfinity &&
      (ScaleFreeTest::is_due(budget_.iterations()) || budget_.meets_tolerance(latest_measure_)))
    relative_.observe(*latest_.sample);
  // Measures from coarser differences no longer count.
  if (latest_measure_ < closest_measure_ ||
      (latest_measure_ < kInfinity && latest_.sample->accuracy > closest_accuracy_)) {
    closest_accuracy_ = latest_.sample->accuracy;
    closest_ = latest_;
    closest_measure_ = latest_measure_;
  }
  if (latest_measure_ <= kForwardMargin * budget_.tolerance()) oracle_.sharpen(Accuracy::kCentral);
  if (!budget_.meets_tolerance(latest_measure_)) return false;
  oracle_.sharpen(Accuracy::kVerified);
  return proves_convergence(latest_);
}

void KktCertifier::offer_infeasibility(const SamplePtr& sample, Array multipliers) {
  drop_wrong_signs(multipliers);
  double length = 0;
  for (const double y : multipliers) length += std::abs(y);
  if (!std::isnormal(length)) return;
  kernels::scale(1 / length, multipliers, multipliers);
  const ConvexDisproof proof =
      check_convex_disproof(oracle_.rows(), *sample, *start_, multipliers, budget_.tolerance());
  if (!proof.holds) return;
  if (sample->accuracy != Accuracy::kVerified) {
    oracle_.sharpen(Accuracy::kVerified);
    return;
  }
  if (!looks_convex(oracle_, *sample, *start_, multipliers)) {
    throw Ending{Status::kStalled,
                 "the violation is stationary here, but the constraints are not convex, so a feasible point may lie "
                 "elsewhere; try augmented-lagrangian"};
  }
  latest_.sample = sample;
  farkas_ = std::move(multipliers);
  disproof_ = proof;
  throw Ending{Status::kInfeasible,
               fmt::format("if the constraints are convex, each point violates one by {:.3g} or more", proof.margin)};
}

Standing KktCertifier::standing() const { return {latest_.sample->value, latest_measure_, latest_.sample->x}; }

bool KktCertifier::is_answered() {
  answer_ = {};
  if (budget_.meets_tolerance(latest_measure_) && proves_convergence(latest_)) return true;
  const Sample& at = *latest_.sample;
  if (std::isnan(at.value)) return false;
  if (oracle_.is_feasible(at) && at.value <= budget_.target()) budget_.end(Status::kTargetReached);
  // Wrong derivatives make searches long, so eight calls count as an iteration.
  const int64_t effort = std::max(budget_.iterations(), oracle_.has_exact_derivatives() ? budget_.calls() / 8 : 0);
  if (at.accuracy && slow_progress_.is_noticed(effort, latest_measure_)) {
    const std::optional<std::string> finding = find_wrong_derivative(oracle_, at);
    has_named_derivative_ = finding.has_value();
    if (finding) throw Ending{Status::kStalled, *finding};
  }
  if (runaway_ == kInfinity) runaway_ = divergence_limit(at.x, at.value, at.gradient);
  check_not_unbounded(at.value, runaway_);
  return false;
}

KktCertifier::Claim KktCertifier::choose_answer(Status status) const {
  const SamplePtr& best = oracle_.best();
  if (!best || status == Status::kConverged || status == Status::kInfeasible || status == Status::kDiverged) {
    return latest_;
  }
  if (!is_cut_off(status) && status != Status::kTargetReached && meets_tolerance(closest_)) return closest_;
  // At the limit of the arithmetic, values that differ by what the violation buys say less than the measure.
  if (status == Status::kStalled && closest_.sample && oracle_.is_feasible(*closest_.sample) &&
      closest_.sample->value <= best->value + 1e-6 * std::abs(best->value)) {
    return closest_;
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
  const Sample& at = *answer_.sample;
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
  const Claim& claim = answer_.sample ? answer_ : latest_;
  const Sample& at = *claim.sample;
  const Rows& rows = oracle_.rows();
  const double measure = measure_of(claim);
  const bool known = !std::isnan(measure);
  const bool has_rows = at.rows.size() == rows.count();
  const KktResiduals residuals =
      known ? kkt_residuals(rows, at, claim.multipliers) : KktResiduals{kNaN, has_rows ? at.violation : kNaN, 0, kNaN};
  const Array unknown(at.x.size(), kNaN);
  result.set("constraint_evaluations", oracle_.calls(CallKind::kConstraints));
  result.set("hessian_evaluations", oracle_.calls(CallKind::kHessian));
  result.set("objective", at.value);
  result.set("measure", measure);
  result.set("x", at.x);
  result.set("gradient", known ? at.gradient : unknown);
  result.set("activities", has_rows ? at.rows : Array(rows.count(), kNaN));
  result.set("multipliers", claim.multipliers);
  result.set("reduced_costs", known ? rows.lagrangian_gradient(at, claim.multipliers) : unknown);
  result.set_text("certificate.kind", farkas_.empty() ? "kkt" : disproof_.holds ? "convex_farkas" : "farkas");
  result.set("certificate.stationarity", residuals.stationarity);
  result.set("certificate.primal_residual", residuals.feasibility);
  result.set("certificate.complementarity", residuals.complementarity);
  result.set("certificate.tolerance", budget_.tolerance());
  result.set_text("certificate.derivatives", oracle_.has_exact_derivatives() ? "exact" : "differences");
  if (!farkas_.empty()) result.set("farkas", farkas_);
  if (!farkas_.empty()) result.set("certificate.radius", disproof_.radius);
  if (!disproof_.holds) return;
  result.set("certificate.proof_residual", disproof_.residual);
  result.set("certificate.margin", disproof_.margin);
}

}  // namespace thw
