#include "methods/smooth/momentum/momentum_iteration.hpp"

#include <cmath>

#include "methods/smooth/direction.hpp"

namespace thw {
namespace {

// The safety factor on L grows by this after an abandoned cycle, and shrinks by it after a completed one.
constexpr double kMarginGrowth = 1.5;
// The Lanczos process gets more steps on a quadratic, where it runs only once.
constexpr int64_t kQuadraticLanczosSteps = 300;
constexpr int64_t kLanczosSteps = 30;
// A cycle is slow if it leaves more than this fraction of the optimality measure.
constexpr double kSlowCycleRatio = 0.05;

// The Lanczos estimate of L is too low, so it is raised by at least this factor.
constexpr double kMinSmoothnessFactor = 1.02;

}  // namespace

MomentumIteration::MomentumIteration(Context& context, Schedule schedule)
    : SmoothMethod(context),
      schedule_(std::move(schedule)),
      known_(known_constants(context.options, oracle_.traits())),
      constants_(known_),
      estimating_((schedule_.needs_smoothness && known_.smoothness == 0) ||
                  (schedule_.needs_strong_convexity && known_.strong_convexity == 0)),
      curvature_(oracle_, ProductKind::kForwardIfNeeded),
      smoothness_factor_(kMinSmoothnessFactor),
      move_(oracle_.dimension()),
      average_(schedule_.keeps_average ? oracle_.dimension() : 0) {}

void MomentumIteration::begin_cycle() {
  const Point& here = *oracle_.iterate();
  const bool quadratic = oracle_.traits().quadratic;
  if (!quadratic || spectrum_.products == 0) {
    curvature_.move_to(here);
    spectrum_ = curvature_.spectrum(quadratic ? kQuadraticLanczosSteps : kLanczosSteps, 0.01);
  }
  if (max_distance_ == 0) max_distance_ = first_step_length(here.x);
  // A cycle travels about |g| / mu, so the limit on its distance gives a lower bound on mu.
  const double mu =
      std::max({kernels::norm(here.gradient) / max_distance_, mu_factor_ * spectrum_.lowest, known_.strong_convexity});
  const double smoothness =
      known_.smoothness > 0 ? known_.smoothness : std::max(mu, smoothness_factor_ * spectrum_.highest);
  constants_ = {smoothness, std::clamp(mu, 1e-14 * smoothness, smoothness)};
  // If the constants are right, a cycle of this length gains five digits.
  cycle_length_ = 2 + std::llround(6 * std::sqrt(smoothness / constants_.strong_convexity));
  cycle_start_ = oracle_.iterate();
  k_ = 0;
}

// Returns to the best point with more cautious constants. Returns false if the distance limit has shrunk to nothing.
bool MomentumIteration::abandon_cycle() {
  max_distance_ = std::min(max_distance_, kernels::norm(cycle_start_->gradient) / constants_.strong_convexity) / 4;
  smoothness_factor_ *= kMarginGrowth;
  cycle_start_ = {};
  if (oracle_.best()->has_gradient()) oracle_.accept(oracle_.best());
  return max_distance_ > kEpsilon * std::max(kEpsilon, kernels::max_norm(oracle_.iterate()->x));
}

void MomentumIteration::end_cycle() {
  // A slow cycle has met directions whose curvature is below mu.
  const bool slow = oracle_.iterate()->measure > kSlowCycleRatio * cycle_start_->measure;
  if (slow) mu_factor_ = std::max(mu_factor_ / 4, 1e-6);
  max_distance_ *= 3;
  if (!oracle_.traits().quadratic) {
    smoothness_factor_ = std::max(kMinSmoothnessFactor, smoothness_factor_ / kMarginGrowth);
    if (!slow) mu_factor_ = std::min(1.0, 2 * mu_factor_);
  }
  cycle_start_ = {};
}

void MomentumIteration::move_to(PointRef point) {
  if (!average_.empty()) {
    const auto earlier = static_cast<double>(context_.budget.iterations() + 1);
    if (earlier == 1) average_.assign(oracle_.iterate()->x);
    kernels::combine(earlier / (earlier + 1), average_, 1 / (earlier + 1), point->x, average_);
  }
  if (!estimating_) stagnation_.allow_increase();
  // Steps from known constants are not checked, so the value may rise for a while.
  stagnation_.observe(point->value, point->measure, rounding_of(point->value));
  before_ = oracle_.iterate();
  oracle_.accept(std::move(point));
  if (++k_ == cycle_length_) end_cycle();
}

Step MomentumIteration::step() {
  // Momentum takes about 1 / (1 - momentum) steps to turn around.
  if (stagnation_.is_stuck(10 / std::max(1e-6, 1 - last_.momentum))) {
    if (!oracle_.refine_differences()) return Step::kStalled;
    stagnation_.reset();
  }
  for (double fraction = 1; fraction > 1e-30;) {
    if (estimating_ && !cycle_start_) begin_cycle();
    const Point& here = *oracle_.iterate();
    THW_INVARIANT(k_ == 0 || before_);
    const Coefficients now = schedule_.coefficients(k_, constants_, last_);
    // With no momentum yet, this shorter first step keeps a quadratic below its starting value.
    const double step = k_ == 0 && estimating_ ? now.step / (1 + now.momentum) : now.step;
    kernels::add_scaled(here.x, -1, k_ == 0 ? here.x : before_->x, move_);
    kernels::combine(now.momentum, move_, -step, here.gradient, move_);
    PointRef point = oracle_.point_along(here, fraction, move_);
    const bool inside = oracle_.evaluate(point);
    if (inside && (!estimating_ || point->value <= cycle_start_->value + 4 * rounding_of(cycle_start_->value))) {
      last_ = now;
      move_to(std::move(point));
      return Step::kMoved;
    }
    // A step that is too long for the domain is halved, whatever the constants say.
    if (!estimating_ || (!inside && known_.smoothness > 0)) {
      fraction /= 2;
    } else if (!abandon_cycle()) {
      if (!oracle_.refine_differences()) break;
      max_distance_ = 0;
    }
  }
  return Step::kStalled;
}

void MomentumIteration::report(Result& result) const {
  if (schedule_.needs_smoothness) result.set("smoothness", constants_.smoothness);
  if (schedule_.needs_strong_convexity) result.set("strong_convexity", constants_.strong_convexity);
  if (!average_.empty())
    result.set_array("average", context_.budget.iterations() == 0 ? oracle_.iterate()->x : average_);
}

}  // namespace thw
