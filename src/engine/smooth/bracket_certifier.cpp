#include "engine/smooth/bracket_certifier.hpp"

#include <algorithm>
#include <cmath>

#include "engine/neighbour_rise.hpp"

namespace thw {
namespace {

// A bracket within this many rounding errors of x cannot be made narrower.
constexpr double kResolvedUlps = 16;

}  // namespace

void BracketCertifier::record(const Point& point) {
  evaluations_.push_back({point.x[0], point.value});
  if (point.value < kInfinity && !(point.value >= best_.value)) best_ = evaluations_.back();
}

void BracketCertifier::begin() {
  oracle_.begin(/*with_gradient=*/false);
  record(*oracle_.iterate());
}

double BracketCertifier::evaluate(double x) {
  const PointRef point = oracle_.new_point();
  point->x[0] = x;
  oracle_.evaluate_value(point);
  record(*point);
  return point->value;
}

std::pair<double, double> BracketCertifier::bracket() const {
  const Bounds* bounds = oracle_.bounds();
  double lower = bounds != nullptr ? bounds->view().lower[0] : -kInfinity;
  double upper = bounds != nullptr ? bounds->view().upper[0] : kInfinity;
  // A value within rounding of the best proves nothing. Nor does a missing one, which a faulty oracle gives too.
  const double higher = best_.value + kEpsilon * std::abs(best_.value);
  for (const Evaluation& evaluation : evaluations_) {
    if (!(evaluation.value > higher && evaluation.value < kInfinity)) continue;
    if (evaluation.x < best_.x) lower = std::max(lower, evaluation.x);
    if (evaluation.x > best_.x) upper = std::min(upper, evaluation.x);
  }
  return {lower, upper};
}

double BracketCertifier::measure() const {
  if (evaluations_.empty()) return kNaN;
  const auto [lower, upper] = bracket();
  return std::max(best_.x - lower, upper - best_.x);
}

bool BracketCertifier::is_answered() {
  Budget& budget = oracle_.budget();
  while (budget.meets_tolerance(measure())) {
    const auto [lower, upper] = bracket();
    // If the bounds are closer than the tolerance and only one point is evaluated, the rise toward them is unknown.
    double rise = evaluations_.size() == 1 && lower < upper ? kInfinity : 0;
    for (const Evaluation& evaluation : evaluations_) {
      if ((evaluation.x == lower || evaluation.x == upper) && evaluation.value < kInfinity)
        rise = std::max(rise, evaluation.value - best_.value);
    }
    const bool is_resolved = measure() <= kResolvedUlps * kEpsilon * std::abs(best_.x);
    if (is_resolved || !refine_tolerance_for_rise(budget, rise, evaluations_.front().value, best_.value)) return true;
  }
  return false;
}

Ending BracketCertifier::conclude(Ending cause) {
  // The oracle ends a solve from inside the call that reaches the target.
  if (oracle_.best()) record(*oracle_.best());
  if (!is_cut_off(cause.status) && is_answered()) {
    return {Status::kConverged,
            fmt::format("a minimum lies within {:.3g}, and tolerance = {}", measure(), oracle_.budget().tolerance())};
  }
  const auto lacks_a_value = [ends = bracket()](const Evaluation& evaluation) {
    return evaluation.x > ends.first && evaluation.x < ends.second && !(evaluation.value < kInfinity);
  };
  if (cause.status == Status::kStalled && std::any_of(evaluations_.begin(), evaluations_.end(), lacks_a_value)) {
    cause.message += "; points next to x have no value, so it may lie at the edge of the domain";
    return cause;
  }
  if (measure() < kInfinity) cause.message += fmt::format("; a minimum lies within {:.3g}", measure());
  return cause;
}

void BracketCertifier::report(Result& result) const {
  const auto [lower, upper] = bracket();
  result.set("objective", best_.value);
  result.set("measure", measure());
  result.set_array("x", {&best_.x, 1});
  result.set_text("certificate.kind", "bracket");
  result.set("certificate.lower", lower);
  result.set("certificate.upper", upper);
  result.set("certificate.tolerance", oracle_.budget().tolerance());
}

}  // namespace thw
