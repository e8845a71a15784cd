#include "methods/smooth/second_order/trust_region_loop.hpp"

namespace thw {
namespace {

// A step is accepted if the ratio of actual to predicted reduction exceeds this.
constexpr double kAcceptRatio = 1e-4;
// The radius shrinks below the first of these ratios. It grows to twice the step above the second, and to three times
// the step above the third.
constexpr double kShrinkRatio = 0.25;
constexpr double kExpandRatio = 0.75;
constexpr double kExpandFastRatio = 0.95;

// The method stalls after this many rejections in a row. Each shrinks the radius by 2 or more, and usually by 10.
constexpr int kMaxRejections = 40;

}  // namespace

OptionSpec radius_option() {
  return real_option("radius", 0, 0, 1e300, "The first trust radius; 0 takes it from the problem's scale.");
}

TrustRegionLoop::TrustRegionLoop(Context& context)
    : SmoothMethod(context), radius_(context.options.real("radius")), step_(oracle_.dimension()) {}

void TrustRegionLoop::prepare() {
  if (!prepared_) model().prepare();
  prepared_ = true;
}

// Returns the actual change in f at the trial point, which is infinite outside the domain.
double TrustRegionLoop::actual_change(const PointRef& point, const Prediction& prediction) {
  const Point& here = *oracle_.iterate();
  floor_.begin(here.value, here.inner(here.step_gradient(), step_));
  if (!oracle_.traits().gradient) {
    if (!oracle_.evaluate_value(point)) return kInfinity;
    const double rise = point->value - here.value;
    return std::abs(rise - prediction.rise) <= floor_.noise() ? prediction.rise : rise;
  }
  if (!oracle_.evaluate(point)) return kInfinity;
  const Trial trial{1, point->value - here.value, oracle_.slope_at(*point, here, 1, step_)};
  floor_.learn(trial);
  return floor_.rise(trial);
}

bool TrustRegionLoop::try_step() {
  prepare();
  if (radius_ == 0) radius_ = model().initial_radius();
  const Point& here = *oracle_.iterate();
  const Prediction prediction = model().solve(radius_, step_);
  PointRef point = oracle_.point_along(here, 1, step_);
  if (std::equal(here.x.begin(), here.x.end(), point->x.begin()) || !std::isfinite(prediction.length)) {
    rejections_ = kMaxRejections;
    return false;
  }
  const double rise = prediction.rise < 0 ? actual_change(point, prediction) : kNaN;
  const double ratio = rise / prediction.rise;
  const bool accepted = ratio > kAcceptRatio && (point->has_gradient() || complete(point));
  if (!accepted || ratio < kShrinkRatio) {
    // The new radius is the minimizer of the parabola through the slope at the iterate and the value at the trial
    // point.
    const double slope = here.inner(here.step_gradient(), step_);
    const double fraction = slope / (2 * (slope - rise));
    radius_ = std::min(radius_, prediction.length) * (fraction > 0 ? std::clamp(fraction, 0.1, 0.5) : 0.25);
  } else if (ratio > kExpandRatio) {
    radius_ = std::max(radius_, (ratio > kExpandFastRatio ? 3 : 2) * prediction.length);
  }
  rejections_ = accepted ? 0 : rejections_ + 1;
  if (!accepted) return false;
  floor_.note_decrease(here.value - point->value);
  stagnation_.observe(point->value, point->measure, floor_.noise());
  oracle_.accept(std::move(point));
  prepared_ = false;
  return true;
}

Step TrustRegionLoop::step() {
  do {
    if (rejections_ < kMaxRejections && !stagnation_.is_stuck()) continue;
    if (!oracle_.follow_suggestion() && !refine_differences()) return Step::kStalled;
    stagnation_.reset();
    rejections_ = 0;
    radius_ = 0;
    prepared_ = false;
  } while (!try_step());
  return Step::kMoved;
}

}  // namespace thw
