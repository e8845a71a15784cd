#include "engine/composite/composite_certifier.hpp"

#include "base/callback.hpp"
#include "engine/smooth/stall_diagnosis.hpp"
#include "kernels/vector.hpp"

namespace thw::composite {
namespace {

// A costly examination is made this often, and whenever the point's own measure suggests that it could succeed.
constexpr int64_t kExaminationPeriod = 10;
// The examination of the last point may run this long past the time limit.
constexpr double kSecondsOfGrace = 0.1;

bool has_gradient(const Iterate& at) { return at.point && at.point->has_gradient(); }

bool is_gap(const Examination& found) { return found.kind != "gradient_mapping"; }

}  // namespace

void CompositeCertifier::begin() {
  if (measure_->place_start(oracle_.iterate().point->x, start_given_)) oracle_.begin();
}

Standing CompositeCertifier::standing() const {
  const Iterate& here = oracle_.iterate();
  const Iterate& subject = measure_->subject();
  return {has_gradient(here) ? here.objective() : kNaN,
          has_gradient(subject) ? measure_->examine(subject).measure : kNaN, here.point->x};
}

bool CompositeCertifier::is_due(const Point& point) const {
  const int64_t waited = oracle_.budget().iterations() - examined_at_;
  return !measure_->is_costly() || waited == 0 || waited >= kExaminationPeriod ||
         !(ratio_ * point.measure > oracle_.budget().tolerance());
}

// A gap is in the units of the objective, so only the objective's scale matters. A method that has stalled gets a wider
// tolerance.
void CompositeCertifier::fit_tolerance(const Iterate& at, const Examination& found, bool has_stalled) {
  Budget& budget = oracle_.budget();
  if (!budget.has_default_tolerance() || !has_gradient(at)) return;
  const double value = at.objective();
  if (ScaleFreeTest::is_due(budget.iterations()) || !scale_free_.has_begun() ||
      found.measure <= budget.stated_tolerance())
    scale_free_.observe(value, at.point->gradient);
  if (is_gap(found)) return budget.shrink_default_tolerance(scale_free_.gap_share(value, at.point->x, has_stalled));
  if (found.measure > budget.stated_tolerance()) awaited_measure_ = kInfinity;
  const double awaited = awaited_measure_ > 0 ? awaited_measure_ / budget.stated_tolerance() : 1;
  budget.shrink_default_tolerance(has_stalled ? 1 : std::min(awaited, scale_free_.gradient_share(value)));
}

// The slopes are those of a proximal gradient step, at a length that suits the sizes that have been seen.
bool CompositeCertifier::passes_scale_free_test(const Iterate& at) {
  if (at.point == probed_) return verdict_ == ScaleFreeTest::Verdict::kPassed;
  const Point& point = *at.point;
  Term& term = oracle_.term();
  Buffer slopes(ConstVector(point.gradient));
  Buffer moved(slopes.size());
  if (term.is_separable()) {
    term.least_subgradient(point.x, slopes);
    if (const Bounds* box = oracle_.region().box())
      ScaleFreeTest::drop_held_slopes(box->view(), point.x, scale_free_.least_gain(at.objective()), slopes);
  } else if (const double largest = scale_free_.largest_slope(); largest > 0) {
    const double length =
        std::max(1e-3 * scale_free_.objective_scale(at.objective()) / largest, 1e-13 * kernels::max_norm(point.x));
    const double step = (length > 0 ? length : 1e-12) / largest;
    kernels::add_scaled(point.x, -step, point.gradient, moved);
    term.prox(moved, step);
    for (size_t j = 0; j < slopes.size(); ++j) slopes[j] = (point.x[j] - moved[j]) / step;
  }
  const auto value_after = [&](ConstVector move) {
    kernels::add_scaled(point.x, 1, move, moved);
    const double penalty = oracle_.region().project(moved) ? term.value(moved) : kInfinity;
    return penalty < kInfinity ? oracle_.probe(moved) + penalty : penalty;
  };
  const bool is_plain = term.is_separable() && term.regularizer() == nullptr;
  verdict_ = scale_free_.examine({.x = point.x,
                                  .value = at.objective(),
                                  .slopes = slopes,
                                  .value_after = value_after,
                                  .is_separable = term.is_separable(),
                                  .may_be_plateau = is_plain && !oracle_.traits().convex,
                                  .may_be_kink = oracle_.traits().piecewise});
  // A projection mixes the variables, so its step shows only those with the largest derivatives. The Frank-Wolfe
  // direction does not depend on their units.
  const Set* set = oracle_.region().set();
  if (verdict_ == ScaleFreeTest::Verdict::kPassed && set != nullptr && term.regularizer() == nullptr) {
    set->minimize_linear_near(point.gradient, point.x, scale_free_.natural_lengths(at.objective()), slopes);
    kernels::add_scaled(slopes, -1, point.x, slopes);
    if (ScaleFreeTest::descends(
            {.x = point.x, .value = at.objective(), .slopes = point.gradient, .value_after = value_after},
            scale_free_.least_gain(at.objective()), slopes))
      verdict_ = ScaleFreeTest::Verdict::kLower;
  }
  probed_ = at.point;
  return verdict_ == ScaleFreeTest::Verdict::kPassed;
}

bool CompositeCertifier::proves(const Iterate& at, const Examination& found) {
  if (!(has_gradient(at) && oracle_.budget().meets_tolerance(found.measure) &&
        oracle_.has_reliable_gradient(*at.point) && std::isfinite(kernels::max_norm(at.point->x))))
    return false;
  if (!oracle_.budget().has_default_tolerance() || is_gap(found) || passes_scale_free_test(at)) return true;
  awaited_measure_ = found.measure / 2;
  return false;
}

// The probes may leave a domain, so they are made only within a box.
std::optional<std::string> CompositeCertifier::find_wrong_gradient(const Point& point) {
  const FunctionTraits& traits = oracle_.traits();
  if (!traits.gradient || traits.built_in || traits.formula || traits.sampled || oracle_.region().set() != nullptr)
    return std::nullopt;
  return thw::find_wrong_gradient([&](ConstVector x) { return oracle_.probe(x); }, point, oracle_.region().box());
}

bool CompositeCertifier::is_answered() {
  answer_ = {};
  while (has_gradient(measure_->subject()) && is_due(*measure_->subject().point)) {
    const Iterate& subject = measure_->subject();
    const Examination found = measure_->examine(subject);
    examined_at_ = oracle_.budget().iterations();
    ratio_ = found.measure / subject.point->measure;
    fit_tolerance(subject, found, false);
    if (proves(subject, found)) return true;
    if (!oracle_.traits().nonsmooth && slow_progress_.is_slow(examined_at_, found.measure)) {
      if (std::optional<std::string> finding = find_wrong_gradient(*subject.point))
        throw Ending{Status::kStalled, *finding};
    }
    if (!oracle_.budget().meets_tolerance(found.measure) || !oracle_.refine_differences()) break;
  }
  if (has_gradient(oracle_.iterate())) oracle_.check_value(oracle_.iterate().objective());
  return false;
}

std::optional<std::string> CompositeCertifier::diagnose() {
  const Point& point = *answer_.point;
  if (answer_.point == probed_ && verdict_ != ScaleFreeTest::Verdict::kPassed) return describe(verdict_);
  std::optional<std::string> finding;
  try_probing([&] { finding = find_wrong_gradient(point); });
  if (finding) return finding;
  const double reach = 4 * probing_step(point.x);
  Buffer direction(point.x.size());
  if (!measure_->find_descent(answer_, reach, direction)) return std::nullopt;
  kernels::add_scaled(direction, -1, point.x, direction);
  const double length = kernels::norm(direction);
  if (!(length > 0)) return std::nullopt;
  Buffer moved(point.x.size());
  const auto value_at = [&](double distance) {
    kernels::add_scaled(point.x, distance / length, direction, moved);
    if (const Bounds* box = oracle_.region().box()) box->project(moved);
    return oracle_.probe(moved);
  };
  const double slope = kernels::dot(direction, point.gradient) / length;
  return diagnose_stall(oracle_.traits(), {value_at, point.value, slope, std::min(reach, length) / 4});
}

Ending CompositeCertifier::conclude(Ending cause) {
  const Status status = cause.status;
  // A stall is judged where there is a gradient; the other endings may come in the middle of its differences.
  answer_ = status == Status::kConverged ? measure_->subject()
            : status == Status::kStalled ? oracle_.best()
                                         : oracle_.lowest();
  if (!answer_.point) answer_ = oracle_.iterate();
  if (!has_gradient(answer_)) return cause;
  Examination found = measure_->recall(answer_);
  try {
    // A projection may be a solve of its own, so this last one has only a little time beyond the limit.
    const auto check_budget = [&](double ahead) { oracle_.budget().check_interrupts(ahead - kSecondsOfGrace); };
    const InterruptCheck check(check_budget);
    const InterruptScope scope(status == Status::kConverged ? nullptr : &check);
    if (status != Status::kStopped && status != Status::kOracleFailed)
      try_probing([&] { found = measure_->examine(answer_); });
    if (status != Status::kConverged) fit_tolerance(answer_, found, status == Status::kStalled);
    bool is_proven = false;
    if (!is_cut_off(status)) try_probing([&] { is_proven = proves(answer_, found); });
    if (is_proven) {
      return {Status::kConverged, fmt::format("the {} is {:.3g}, within tolerance = {}", found.name, found.measure,
                                              oracle_.budget().tolerance())};
    }
    if (status == Status::kStalled) cause.message = diagnose().value_or(cause.message);
  } catch (const CallbackExit& exit) {
    if (status == Status::kStalled || status == Status::kConverged) throw;
    cause.message += fmt::format("; then {}", exit.what());
  }
  if (std::isnan(found.measure)) return cause;
  cause.message += fmt::format("; the {} is {:.3g}", found.name, found.measure);
  if (status == Status::kStalled) cause.message += fmt::format(" and tolerance = {}", oracle_.budget().tolerance());
  return cause;
}

void CompositeCertifier::report(Result& result) const {
  const Iterate& at = answer().point ? answer() : oracle_.iterate();
  const Examination found = measure_->recall(at);
  result.set("objective", std::isfinite(at.objective()) ? at.objective() : kNaN);
  result.set("measure", found.measure);
  result.set_array("x", at.point->x);
  has_gradient(at) ? result.set_array("gradient", at.point->gradient)
                   : result.set("gradient", std::vector<double>(oracle_.dimension(), kNaN));
  result.set_text("certificate.kind", found.kind);
  if (!std::isnan(found.gap)) result.set("certificate.gap", found.gap);
  if (!std::isnan(found.stationarity)) result.set("certificate.stationarity", found.stationarity);
  result.set("certificate.tolerance", oracle_.budget().tolerance());
  result.set_text("certificate.derivatives", oracle_.traits().sampled    ? "sampled"
                                             : oracle_.traits().gradient ? "exact"
                                                                         : "differences");
  measure_->report(result);
}

}  // namespace thw::composite
