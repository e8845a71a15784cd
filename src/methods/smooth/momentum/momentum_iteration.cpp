#include "methods/smooth/momentum/momentum_iteration.hpp"

#include <cmath>

#include "methods/smooth/direction.hpp"

namespace thw {
namespace {

// Lanczos approaches L from below.
constexpr double kLeastMargin = 1.02;

}  // namespace

MomentumIteration::MomentumIteration(Context& context, Schedule schedule)
    : SmoothMethod(context),
      schedule_(std::move(schedule)),
      known_(known_constants(context.options, oracle_.traits())),
      constants_(known_),
      estimating_((schedule_.needs_smoothness && known_.smoothness == 0) ||
                  (schedule_.needs_strong_convexity && known_.strong_convexity == 0)),
      curvature_(oracle_, ProductKind::kForwardIfNeeded),
      margin_(kLeastMargin),
      move_(oracle_.dimension()),
      average_(schedule_.keeps_average ? oracle_.dimension() : 0) {}

void MomentumIteration::begin_cycle() {
  const Point& here = *oracle_.iterate();
  const bool quadratic = oracle_.traits().quadratic;
  if (!quadratic || spectrum_.products == 0) {
    curvature_.move_to(here);
    spectrum_ = curvature_.spectrum(quadratic ? 300 : 30, 0.01);
  }
  if (reach_ == 0) reach_ = first_step_length(here.x);
  // A cycle travels about |g| / mu, so its reach puts a floor under mu.
  const double mu =
      std::max({kernels::norm(here.gradient) / reach_, caution_ * spectrum_.lowest, known_.strong_convexity});
  const double smoothness = known_.smoothness > 0 ? known_.smoothness : std::max(mu, margin_ * spectrum_.highest);
  constants_ = {smoothness, std::clamp(mu, 1e-14 * smoothness, smoothness)};
  // Long enough to gain five digits, if the constants are right.
  cycle_length_ = 2 + std::llround(6 * std::sqrt(smoothness / constants_.strong_convexity));
  cycle_start_ = oracle_.iterate();
  k_ = 0;
}

// False if the reach has shrunk to nothing.
bool MomentumIteration::abandon_cycle() {
  reach_ = std::min(reach_, kernels::norm(cycle_start_->gradient) / constants_.strong_convexity) / 4;
  margin_ *= 1.5;
  cycle_start_ = {};
  if (oracle_.best()->has_gradient()) oracle_.accept(oracle_.best());
  return reach_ > kEpsilon * std::max(kEpsilon, kernels::max_norm(oracle_.iterate()->x));
}

void MomentumIteration::end_cycle() {
  // A cycle that gains little met directions flatter than mu.
  const bool slow = oracle_.iterate()->measure > 0.05 * cycle_start_->measure;
  if (slow) caution_ = std::max(caution_ / 4, 1e-6);
  reach_ *= 3;
  if (!oracle_.traits().quadratic) {
    margin_ = std::max(kLeastMargin, margin_ / 1.5);
    if (!slow) caution_ = std::min(1.0, 2 * caution_);
  }
  cycle_start_ = {};
}

void MomentumIteration::move_to(PointRef point) {
  if (!average_.empty()) {
    const auto earlier = static_cast<double>(context_.budget.iterations() + 1);
    if (earlier == 1) average_.assign(oracle_.iterate()->x);
    kernels::combine(earlier / (earlier + 1), average_, 1 / (earlier + 1), point->x, average_);
  }
  if (!estimating_) stagnation_.allow_climbing();
  stagnation_.observe(point->value, point->measure, rounding_of(point->value));
  before_ = oracle_.iterate();
  oracle_.accept(std::move(point));
  if (++k_ == cycle_length_) end_cycle();
}

Step MomentumIteration::step() {
  // Momentum takes about 1 / (1 - momentum) steps to turn around.
  if (stagnation_.is_stuck(10 / std::max(1e-6, 1 - last_.momentum))) {
    if (!oracle_.sharpen()) return Step::kStalled;
    stagnation_.forgive();
  }
  for (double share = 1; share > 1e-30;) {
    if (estimating_ && !cycle_start_) begin_cycle();
    const Point& here = *oracle_.iterate();
    const Coefficients now = schedule_.coefficients(k_, constants_, last_);
    // With no momentum yet, this shorter first step keeps a quadratic below its starting value.
    const double step = k_ == 0 && estimating_ ? now.step / (1 + now.momentum) : now.step;
    kernels::add_scaled(here.x, -1, k_ == 0 ? here.x : before_->x, move_);
    kernels::combine(now.momentum, move_, -step, here.gradient, move_);
    PointRef point = oracle_.point_along(here, share, move_);
    const bool inside = oracle_.evaluate(point);
    if (inside && (!estimating_ || point->value <= cycle_start_->value + 4 * rounding_of(cycle_start_->value))) {
      last_ = now;
      move_to(std::move(point));
      return Step::kMoved;
    }
    // A step that is too long for the domain is halved, whatever the constants say.
    if (!estimating_ || (!inside && known_.smoothness > 0)) {
      share /= 2;
    } else if (!abandon_cycle()) {
      if (!oracle_.sharpen()) break;
      reach_ = 0;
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
