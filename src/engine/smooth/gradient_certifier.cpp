#include "engine/smooth/gradient_certifier.hpp"

#include <cmath>

#include "base/callback.hpp"
#include "engine/smooth/equality_measure.hpp"
#include "engine/smooth/geometry.hpp"
#include "engine/smooth/newton_decrement.hpp"
#include "engine/smooth/stall_diagnosis.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// A Newton step gains nothing if its gain is below both of these fractions, of the value and of the decrease so far.
constexpr double kFloorOfValue = 1e-12;
constexpr double kFloorOfDecrease = 1e-10;
// Above this size the rounding of a value puts an error near the default tolerance on its forward differences.
constexpr double kLargeValue = 10;

// With the default tolerance, equalities must hold to this many times the tolerance, relative to their terms.
constexpr double kFeasibilitySlack = 10;

}  // namespace

SmoothMethod::SmoothMethod(Context& context)
    : context_(context), certifier_(context.certifier_as<GradientCertifier>()), oracle_(certifier_.oracle()) {}

void GradientCertifier::begin() {
  if (oracle_.equalities() != nullptr) farkas_ = oracle_.equalities()->farkas_certificate();
  if (!farkas_.empty()) throw Ending{Status::kInfeasible, {}};
  oracle_.begin();
}

const char* GradientCertifier::measure_name() const {
  if (oracle_.equalities() != nullptr) return "KKT residual";
  if (oracle_.geometry() != nullptr) return "Riemannian gradient";
  return oracle_.bounds() != nullptr ? "projected gradient" : "gradient";
}

Standing GradientCertifier::standing() const {
  const Point& point = *oracle_.iterate();
  return {point.value, point.has_gradient() ? point.measure : kNaN, point.x};
}

bool GradientCertifier::has_small_gradient(const Point& point) const {
  const Budget& budget = oracle_.budget();
  return budget.meets_tolerance(point.measure) && point.has_gradient() &&
         budget.meets_tolerance(oracle_.worst_case_measure(point)) && std::isfinite(kernels::max_norm(point.x));
}

bool GradientCertifier::passes_scale_free_test(const PointRef& point) {
  if (!oracle_.budget().has_default_tolerance()) return true;
  if (point == examined_) return verdict_ == ScaleFreeTest::Verdict::kPassed;
  EqualityMeasure* const equalities = oracle_.equalities();
  if (equalities != nullptr &&
      !equalities->is_feasible(point->x, kFeasibilitySlack * oracle_.budget().stated_tolerance()))
    return false;
  // On a manifold the slope may be no more than the rounding error of a projection.
  if (point->tangent && kernels::max_norm(point->step_gradient()) <= 16 * kEpsilon * kernels::max_norm(point->gradient))
    return true;
  scale_free_.observe(point->value, point->step_gradient());
  // Under equalities the test probes the Lagrangian, whose gradient is the projected gradient.
  if (equalities != nullptr) equalities->stationarity(point->gradient);
  Buffer slopes(equalities != nullptr ? equalities->projected_gradient() : ConstVector(point->step_gradient()));
  if (const Bounds* bounds = oracle_.bounds())
    ScaleFreeTest::drop_held_slopes(bounds->view(), point->x, scale_free_.least_gain(point->value), slopes);
  PointRef moved;
  const auto value_after = [&](ConstVector move) {
    moved = oracle_.point_along(*point, 1, move);
    moved->value = oracle_.probe(moved->x);
    return moved->value -
           (equalities != nullptr ? kernels::dot(point->gradient, move) - kernels::dot(slopes, move) : 0);
  };
  const FunctionTraits& traits = oracle_.traits();
  const bool is_free = equalities == nullptr && oracle_.geometry() == nullptr;
  verdict_ =
      scale_free_.examine({.x = point->x,
                           .value = point->value,
                           .slopes = slopes,
                           .value_after = value_after,
                           .is_separable = oracle_.geometry() == nullptr,
                           .may_be_plateau = is_free && !traits.convex && !(traits.residuals > 0 && point->value == 0),
                           .may_be_kink = is_free && traits.piecewise});
  examined_ = point;
  if (verdict_ == ScaleFreeTest::Verdict::kPassed) return true;
  if (verdict_ == ScaleFreeTest::Verdict::kLower && is_free) oracle_.suggest(moved);
  retest_measure_ = point->measure / 2;
  return false;
}

void GradientCertifier::offer_gauss_newton_step(double change, double rounding) {
  const double length = std::sqrt(2 * oracle_.iterate()->value);
  if (!oracle_.budget().has_default_tolerance() || !(change <= std::sqrt(kFloorOfValue) * length + rounding)) return;
  floor_point_ = oracle_.iterate();
  floor_relative_gain_ = change > rounding ? std::pow((change - rounding) / length, 2) : 0;
}

bool GradientCertifier::is_at_rounding_floor(const PointRef& point) {
  if (!oracle_.budget().has_default_tolerance() || oracle_.dimension() > kMaxDecrementVariables ||
      oracle_.equalities() != nullptr || oracle_.geometry() != nullptr || !point->has_gradient())
    return false;
  const std::optional<NewtonDecrement> found =
      newton_decrement([&](ConstVector x) { return oracle_.probe(x); }, *point, oracle_.bounds());
  if (!found) return false;
  const double gain = found->gain - found->rounding_of_x;
  const double size = std::abs(point->value);
  if (!(gain <= std::min(kFloorOfValue * size, kFloorOfDecrease * (scale_free_.first_value() - point->value))))
    return false;
  // The step gains nothing that matters, but it makes the gradient far smaller.
  const PointRef polished = oracle_.point_along(*point, 1, found->step);
  const bool is_as_low = oracle_.evaluate(polished) && polished->value <= point->value + rounding_of(point->value);
  floor_point_ = is_as_low ? polished : point;
  floor_relative_gain_ = gain > 0 ? gain / size : 0;
  return true;
}

// With values alone, the calls that would bring a large objective's gradient below the tolerance are wasted, so the
// floor is looked for as soon as the value stops falling. Such tests take at most a third of the calls.
bool GradientCertifier::has_levelled_off_at_floor(const PointRef& point) {
  const double change = std::abs(std::exchange(last_value_, point->value) - point->value);
  const double size = std::abs(point->value);
  const Budget& budget = oracle_.budget();
  const int64_t calls = budget.calls();
  const int64_t n = std::ssize(point->x);
  if (oracle_.traits().gradient || oracle_.traits().residuals > 0 || budget.iterations() == 0) return false;
  if (!(size > kLargeValue && change <= 10 * kFloorOfValue * size) || calls < std::max(next_floor_test_, 2 * n * n))
    return false;
  if (is_at_rounding_floor(point)) return true;
  next_floor_test_ = budget.calls() + 2 * (budget.calls() - calls);
  return false;
}

// Keeps the default tolerance in step with the sizes that have been seen, and ends a solve whose derivatives are wrong.
void GradientCertifier::follow_progress(const Point& point) {
  Budget& budget = oracle_.budget();
  if (!point.has_gradient()) return;
  if (budget.has_default_tolerance()) {
    if (ScaleFreeTest::is_due(budget.iterations()) || budget.meets_tolerance(point.measure))
      scale_free_.observe(point.value, point.step_gradient());
    if (point.measure > budget.stated_tolerance()) retest_measure_ = kInfinity;
    const double retest_factor = retest_measure_ > 0 ? retest_measure_ / budget.stated_tolerance() : 1;
    // The residuals of equalities are part of the measure, and do not shrink with the objective.
    if (oracle_.equalities() == nullptr)
      budget.shrink_default_tolerance(std::min(retest_factor, scale_free_.gradient_share(point.value)));
  }
  if (!slow_progress_.is_slow(budget.iterations(), point.measure)) return;
  if (std::optional<std::string> finding = find_wrong_derivative(oracle_, point))
    throw Ending{Status::kStalled, *finding};
}

bool GradientCertifier::is_answered() {
  answer_ = {};
  const PointRef point = oracle_.iterate();
  follow_progress(*point);
  floor_point_ = {};
  if (has_small_gradient(*point) && passes_scale_free_test(point)) return true;
  if (has_levelled_off_at_floor(point)) return true;
  // There is no best point until one satisfies the equalities, and until then no value can end the solve.
  if (oracle_.best()) oracle_.check_value(oracle_.iterate()->value);
  return false;
}

// Differences that were never verified give an estimate without a bound.
double GradientCertifier::reported_measure(const Point& point) const {
  if (!point.has_gradient()) return kNaN;
  const bool bounded = std::isfinite(kernels::max_norm(point.gradient_error));
  return bounded ? oracle_.worst_case_measure(point) : oracle_.measure(point);
}

// This calls the manifold, which may be a user's callback and may fail.
Ending GradientCertifier::examine_on_manifold(Ending cause) {
  try {
    violation_ = oracle_.geometry()->manifold().violation(answer_->x);
    invalid_reason_ = oracle_.geometry()->explain_invalid(*answer_, violation_);
    return cause;
  } catch (const CallbackExit& exit) {
    return {exit.asked_to_stop() ? Status::kStopped : Status::kOracleFailed, exit.what()};
  }
}

// A method that has stalled is held only to the stated tolerance and to the probes of the ScaleFreeTest.
bool GradientCertifier::proves_convergence_at_end(Status cause) {
  if (is_cut_off(cause)) return false;
  if (answer_ == floor_point_) return true;
  if (cause == Status::kStalled) oracle_.budget().shrink_default_tolerance(1);
  bool is_proven = false;
  try_probing([&] {
    is_proven = has_small_gradient(*answer_) ? passes_scale_free_test(answer_)
                                             : cause == Status::kStalled && is_at_rounding_floor(answer_);
  });
  if (floor_point_) answer_ = floor_point_;
  return is_proven;
}

Ending GradientCertifier::conclude(Ending cause) {
  answer_ = floor_point_                                            ? floor_point_
            : cause.status == Status::kConverged || !oracle_.best() ? oracle_.iterate()
                                                                    : oracle_.best();
  if (!farkas_.empty()) return {Status::kInfeasible, "the equalities contradict each other"};
  if (oracle_.geometry() != nullptr && !is_cut_off(cause.status)) cause = examine_on_manifold(std::move(cause));
  const Status status = cause.status;
  if (proves_convergence_at_end(status)) {
    if (!invalid_reason_.empty()) return {Status::kStalled, invalid_reason_};
    if (answer_ == floor_point_) {
      return {Status::kConverged, fmt::format("x is a minimum as nearly as rounding allows: a Newton step would lower "
                                              "the objective by a share of {:.3g}",
                                              floor_relative_gain_)};
    }
    return {Status::kConverged, fmt::format("the {} is {:.3g}, within tolerance = {}", measure_name(),
                                            reported_measure(*answer_), oracle_.budget().tolerance())};
  }
  // These statuses can end a solve in the middle of a gradient by differences, whose probes are evaluated points too.
  if (status == Status::kEvaluationLimit || status == Status::kStopped || status == Status::kOracleFailed) {
    if (PointRef probe = oracle_.best_probe()) answer_ = std::move(probe);
  }
  if (!answer_->has_gradient()) return cause;
  if (status == Status::kStalled && answer_ == examined_ && verdict_ != ScaleFreeTest::Verdict::kPassed)
    return {status, describe(verdict_)};
  if (status == Status::kStalled)
    cause.message =
        invalid_reason_.empty() ? diagnose_stall(oracle_, *answer_).value_or(cause.message) : invalid_reason_;
  cause.message += fmt::format("; the {} is {:.3g}", measure_name(), reported_measure(*answer_));
  if (status == Status::kStalled) cause.message += fmt::format(" and tolerance = {}", oracle_.budget().tolerance());
  return cause;
}

void GradientCertifier::report_equalities(const Point& point, Result& result) const {
  EqualityMeasure& equalities = *oracle_.equalities();
  result.set_text("certificate.kind", farkas_.empty() ? "kkt" : "farkas");
  result.set("certificate.primal_residual", kernels::max_norm(equalities.residual(point.x)));
  if (!farkas_.empty()) {
    result.set("farkas", farkas_);
    result.set("certificate.radius", equalities.radius());
  }
  if (!point.has_gradient()) return;
  result.set("certificate.stationarity", equalities.stationarity(point.gradient));
  result.set_array("multipliers", equalities.multipliers());
}

void GradientCertifier::report_manifold(const Point& point, Result& result) const {
  std::vector<double> gradient(point.x.size(), kNaN);
  if (point.has_gradient()) {
    std::copy_n(point.tangent->gradient.begin(), gradient.size(), gradient.begin());
    point.tangent->space->embed(gradient);
  }
  result.set("riemannian_gradient", std::move(gradient));
  result.set_text("certificate.kind", "riemannian_gradient");
  result.set("certificate.primal_residual", answer_ ? violation_ : kNaN);
}

void GradientCertifier::report(Result& result) const {
  const Point& point = answer_ ? *answer_ : *oracle_.iterate();
  const double measure = reported_measure(point);
  result.set("hessian_evaluations", oracle_.calls(CallKind::kHessian));
  result.set("objective", std::isfinite(point.value) ? point.value : kNaN);
  const bool is_floor = answer_ && answer_ == floor_point_;
  result.set("measure", is_floor ? floor_relative_gain_ : measure);
  result.set_array("x", point.x);
  point.has_gradient() ? result.set_array("gradient", point.gradient)
                       : result.set("gradient", std::vector<double>(point.x.size(), kNaN));
  result.set_text("certificate.kind", is_floor                      ? "newton_decrement"
                                      : oracle_.bounds() != nullptr ? "projected_gradient"
                                                                    : "gradient");
  result.set("certificate.stationarity", measure);
  result.set("certificate.tolerance", oracle_.budget().tolerance());
  result.set_text("certificate.derivatives", oracle_.traits().gradient ? "exact" : "differences");

  if (oracle_.equalities() != nullptr) return report_equalities(point, result);
  if (oracle_.geometry() != nullptr) return report_manifold(point, result);

  // Strong convexity gives f(y) >= f(x) + g'(y - x) + mu |y - x|^2 / 2, and the least of that over the box bounds f*.
  const double mu = oracle_.traits().strong_convexity;
  if (mu <= 0 || !point.has_gradient()) return;
  double gap = 0;
  for (size_t i = 0; i < point.x.size(); ++i) {
    const double move = clip_step(oracle_.bounds(), i, point.x[i], -point.gradient[i] / mu);
    gap -= move * (point.gradient[i] + mu * move / 2);
  }
  result.set("certificate.gap", gap);
}

}  // namespace thw
