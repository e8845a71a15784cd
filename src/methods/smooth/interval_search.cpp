// These methods minimize a function of one variable from its values alone. They keep a bracket [lower, upper] that
// contains the best point x, and each step evaluates one new point and shrinks the bracket.
//
//   golden     divides the longer side in the golden ratio, which shrinks the interval by 0.618.
//   parabolic  takes the vertex of the parabola through the three best points, whenever that is inside the interval.
//   brent      takes it only while the moves halve every second step: Brent, "Algorithms for minimization without
//              derivatives" (1973), chapter 5.
//
// An unbounded side is first bracketed by steps that grow in the golden ratio.
#include <cmath>
#include <numbers>

#include "engine/common_options.hpp"
#include "engine/smooth/bracket_certifier.hpp"
#include "methods/factories.hpp"

namespace thw {
namespace {

constexpr double kGoldenSection = 2 - std::numbers::phi;

enum class Rule { kGolden, kParabolic, kBrent };

struct Evaluation {
  double x;
  double value;
};

// The first bracketing step is a tenth of the scale of x.
double first_stride(double x) { return 0.1 * std::max(1.0, std::abs(x)); }

// Returns the user's start if it is strictly inside the bounds and the rule can use it. Otherwise it returns the golden
// section of the interval, or a point one bracketing step inside the only bound.
template <Rule kRule>
std::vector<double> first_point(const Context& context, ConstVector start) {
  const Bounds* bounds = context.problem.bounds();
  const double lower = bounds != nullptr ? bounds->view().lower[0] : -kInfinity;
  const double upper = bounds != nullptr ? bounds->view().upper[0] : kInfinity;
  const double given = std::clamp(start.empty() ? 0 : start[0], lower, upper);
  const bool inside = given > lower && given < upper;
  if (std::isfinite(lower) && std::isfinite(upper))
    return {inside && !start.empty() && kRule != Rule::kGolden ? given : std::lerp(lower, upper, kGoldenSection)};
  return {inside ? given : given + (given == lower ? 1 : -1) * first_stride(given)};
}

class IntervalSearch final : public Method {
 public:
  IntervalSearch(Context& context, Rule rule) : budget_(context.budget), rule_(rule) {
    if (const Bounds* bounds = context.problem.bounds()) {
      lower_ = untried_lower_ = bounds->view().lower[0];
      upper_ = untried_upper_ = bounds->view().upper[0];
    }
    certifier_ = &context.certifier_as<BracketCertifier>();
  }

  Step step() override {
    if (!started_) {
      best_ = {certifier_->standing().x[0], certifier_->standing().objective};
      stride_ = first_stride(best_.x);
    }
    started_ = true;
    const bool unbracketed = !std::isfinite(upper_ - lower_);
    const double x = unbracketed ? best_.x + (upper_ == kInfinity ? stride_ : -stride_)
                     : at_end_   ? untried_end()
                                 : next_inside();
    if (!at_end_ && !(x > lower_ && x < upper_ && x != best_.x)) return Step::kStalled;
    const Evaluation trial{x, certifier_->evaluate(x)};
    if (unbracketed) stride_ *= std::numbers::phi;
    if (at_end_) untried_lower_ = untried_upper_ = kNaN;
    at_end_ = false;
    earlier_move_ = std::exchange(last_move_, std::abs(x - best_.x));
    if (unbracketed) earlier_move_ = kInfinity;
    THW_INVARIANT(!(x < lower_ || x > upper_));
    update_bracket(trial);
    return Step::kMoved;
  }

  // If the minimum seems to lie on a bound, the bound itself is evaluated. `golden` promises never to do that.
  bool is_content() override {
    at_end_ = rule_ != Rule::kGolden && started_ && !std::isnan(untried_end());
    return !at_end_;
  }

 private:
  // Returns the bound that is still an end of the bracket and has not been evaluated, or NaN.
  double untried_end() const { return lower_ == untried_lower_ ? lower_ : upper_ == untried_upper_ ? upper_ : kNaN; }

  // Returns the minimizer of the parabola through the three best points, or NaN unless it opens upward.
  double vertex() const {
    const double slope = (second_.value - best_.value) / (second_.x - best_.x);
    const double curvature = ((third_.value - best_.value) / (third_.x - best_.x) - slope) / (third_.x - second_.x);
    return curvature > 0 && curvature < kInfinity ? (best_.x + second_.x - slope / curvature) / 2 : kNaN;
  }

  double next_inside() const {
    const double longer_side = upper_ - best_.x > best_.x - lower_ ? upper_ - best_.x : lower_ - best_.x;
    // Points closer together than this add nothing that the certificate needs.
    const double min_spacing =
        std::max({0.9 * budget_.tolerance(), 2 * kEpsilon * std::abs(best_.x), kEpsilon * kEpsilon * stride_});
    if (std::abs(longer_side) <= min_spacing) return kNaN;
    double move = kGoldenSection * longer_side;
    if (rule_ == Rule::kGolden) return best_.x + move;
    const double x = vertex();
    if (x > lower_ && x < upper_ && (rule_ == Rule::kParabolic || std::abs(x - best_.x) < earlier_move_ / 2))
      move = x - best_.x;
    const bool too_close = std::min({std::abs(move), best_.x + move - lower_, upper_ - best_.x - move}) < min_spacing;
    return best_.x + (too_close ? std::copysign(min_spacing, longer_side) : move);
  }

  // Shrinks the bracket and updates the three best points.
  void update_bracket(const Evaluation& trial) {
    if (trial.value < best_.value) {
      (trial.x > best_.x ? lower_ : upper_) = best_.x;
      third_ = std::exchange(second_, std::exchange(best_, trial));
      return;
    }
    (trial.x > best_.x ? upper_ : lower_) = trial.x;
    if (trial.value <= second_.value) {
      third_ = std::exchange(second_, trial);
    } else if (trial.value <= third_.value || rule_ == Rule::kParabolic) {
      third_ = trial;
    }
  }

  const Budget& budget_;
  BracketCertifier* certifier_;
  Rule rule_;
  double lower_ = -kInfinity;
  double upper_ = kInfinity;
  double untried_lower_ = kNaN;
  double untried_upper_ = kNaN;
  Evaluation best_{};
  Evaluation second_{kNaN, kInfinity};
  Evaluation third_{kNaN, kInfinity};
  double stride_;
  double last_move_ = kInfinity;
  double earlier_move_ = kInfinity;
  bool started_ = false;
  bool at_end_ = false;
};

template <Rule kRule>
MethodInfo interval_method(std::string_view name, std::string_view summary) {
  return {
      .name = name,
      .family = "one-variable",
      .summary = summary,
      .options = option_table(
          name, {}, {.tolerance_description = "Converged when a minimum is proven to lie within this distance of x."}),
      .problem_class = ProblemClass::kInterval,
      .takes = kBounds,
      .needs = kOneVariable,
      .first_point = first_point<kRule>,
      .create = construct<IntervalSearch, kRule>};
}

}  // namespace

MethodInfo golden_method() {
  return interval_method<Rule::kGolden>("golden", "Golden-section search in one variable. It never evaluates a bound.");
}

MethodInfo parabolic_method() {
  return interval_method<Rule::kParabolic>("parabolic", "Successive parabolas in one variable, inside a bracket.");
}

MethodInfo brent_method() {
  return interval_method<Rule::kBrent>(
      "brent", "Brent's method in one variable: parabolas, and golden sections where they fail.");
}

}  // namespace thw
