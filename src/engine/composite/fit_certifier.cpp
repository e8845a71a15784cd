#include "engine/composite/fit_certifier.hpp"

namespace thw {

FitCertifier::FitCertifier(Context& context, ConstVector start)
    : budget_(context.budget),
      workers_(context.workers),
      dual_(*separable_fit(context.problem), separable_fit(context.problem)->samples().features,
            coordinate_terms(context.problem), context.workers),
      best_x_(context.problem.dimension()),
      best_gradient_(best_x_.size()) {
  if (!start.empty()) best_x_.assign(start);
  if (const Bounds* bounds = context.problem.bounds()) bounds->project(best_x_);
}

void FitCertifier::begin() {
  if (std::isnan(offer(best_x_).objective))
    throw Ending{Status::kOracleFailed, "the objective is not finite at the start"};
}

const FitStanding& FitCertifier::offer(ConstVector x, ConstVector slopes) {
  budget_.spend_call();
  last_ = dual_.evaluate(x, slopes);
  if (std::isfinite(last_.objective)) scale_free_.observe(last_.objective, dual_.gradient());
  const double rounding = 1e-14 * std::abs(best_.objective);
  const bool better = last_.objective < best_.objective - rounding ||
                      (last_.objective <= best_.objective + rounding && last_.measure < best_.measure);
  if (better || (budget_.meets_tolerance(last_.measure) && last_.measure < best_.measure) ||
      std::isnan(best_.objective)) {
    best_ = last_;
    if (x.data() != best_x_.data()) best_x_.assign(x);
    best_gradient_.assign(dual_.gradient());
  }
  return last_;
}

// With the default tolerance, a duality gap is compared with the scale of the objective. Without a gap, each
// coordinate's subgradient must be small beside the largest that it has had, or a step along it must gain nothing.
bool FitCertifier::is_proven(bool has_stalled) {
  if (!budget_.has_default_tolerance() || !scale_free_.has_begun()) return budget_.meets_tolerance(best_.measure);
  const double value = best_.objective;
  budget_.shrink_default_tolerance(dual_.has_gap() ? scale_free_.gap_share(value, best_x_, has_stalled)
                                   : has_stalled   ? 1
                                                   : scale_free_.gradient_share(value));
  if (!budget_.meets_tolerance(best_.measure)) return false;
  if (dual_.has_gap()) return true;
  Buffer slopes(best_x_.size());
  for (size_t j = 0; j < slopes.size(); ++j) {
    const CoordinateTerm& term = dual_.terms()[j];
    slopes[j] = std::copysign(
        term.violation(best_x_[j], best_gradient_[j]),
        best_gradient_[j] + term.l2 * best_x_[j] + (best_x_[j] == 0 ? 0 : std::copysign(term.l1, best_x_[j])));
  }
  // The method reads the predictions of the last offer, so the probes have a model of their own.
  std::optional<FitDual> probe;
  const auto value_after = [&](ConstVector move) {
    if (!probe) probe.emplace(dual_.model(), dual_.features(), dual_.terms(), workers_);
    Buffer moved(move.size());
    for (size_t j = 0; j < move.size(); ++j)
      moved[j] = std::clamp(best_x_[j] + move[j], dual_.terms()[j].lower, dual_.terms()[j].upper);
    return probe->evaluate(moved).objective;
  };
  const ScaleFreeTest::Verdict verdict = scale_free_.examine(
      {.x = best_x_, .value = value, .slopes = slopes, .value_after = value_after, .may_be_plateau = false});
  if (verdict == ScaleFreeTest::Verdict::kPassed) return true;
  budget_.shrink_default_tolerance(best_.measure / budget_.stated_tolerance() / 100);
  return false;
}

bool FitCertifier::is_answered() {
  if (is_proven(false)) return true;
  if (best_.objective <= budget_.target()) budget_.end(Status::kTargetReached);
  return false;
}

Ending FitCertifier::conclude(Ending cause) {
  const char* name = dual_.has_gap() ? "relative duality gap" : "proximal gradient";
  if (cause.status == Status::kConverged || is_proven(cause.status == Status::kStalled)) {
    return {Status::kConverged,
            fmt::format("the {} is {:.3g}, within tolerance = {}", name, best_.measure, budget_.tolerance())};
  }
  if (!std::isnan(best_.measure)) cause.message += fmt::format("; the {} is {:.3g}", name, best_.measure);
  return cause;
}

void FitCertifier::report(Result& result) const {
  result.set("objective", best_.objective);
  result.set("measure", best_.measure);
  result.set_array("x", best_x_);
  result.set_array("loss_gradient", best_gradient_);
  result.set_text("certificate.kind", dual_.has_gap() ? "duality_gap" : "gradient_mapping");
  if (dual_.has_gap()) result.set("certificate.gap", best_.gap);
  result.set("certificate.stationarity", best_.stationarity);
  result.set("certificate.tolerance", budget_.tolerance());
}

}  // namespace thw
