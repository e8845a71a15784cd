#include "methods/smooth/descent.hpp"

#include "kernels/chunks.hpp"

namespace thw {
namespace {

// A decrease must exceed the noise by this factor before secant updates may use it to estimate curvature.
constexpr double kResolvedNoiseMultiple = 1e4;
// The search along a direction of negative curvature gives up at this step length.
constexpr double kMinEscapeLength = 1e-9;

IterateView view_of(const Point& point) { return {point.x, point.step_gradient(), point.tangent.get()}; }

}  // namespace

Descent::Descent(Context& context, MakeDirection make_direction, std::unique_ptr<LineSearch> search)
    : SmoothMethod(context),
      direction_rule_(make_direction(oracle_)),
      search_(std::move(search)),
      direction_(oracle_.dimension()) {
  if (!search_->is_exact() || !oracle_.traits().quadratic || oracle_.geometry() != nullptr) return;
  quadratic_.emplace(oracle_, ProductKind::kForwardIfNeeded);
  product_ = Buffer(oracle_.dimension());
}

// Returns false if the proposed direction is not a descent direction.
bool Descent::begin_search() {
  const Point& from = *oracle_.iterate();
  const Proposal proposal = direction_rule_->propose(view_of(from), direction_);
  start_ = {from.value, proposal.slope, proposal.step, kInfinity};
  if (!(proposal.slope < 0 && proposal.slope > -kInfinity && proposal.step > 0)) return false;
  if (quadratic_) {
    quadratic_->move_to(from);
    quadratic_->multiply(direction_, product_);
    const double curvature = kernels::dot(direction_, product_);
    if (curvature > 0) start_.step = -proposal.slope / curvature;
  }
  if (const Bounds* bounds = oracle_.bounds()) {
    // The unit step ends at a feasible point, so it is allowed even if rounding in the ratio test says otherwise.
    start_.longest = std::max(1.0, kernels::longest_step(bounds->view(), from.x, direction_));
    start_.step = std::min(start_.step, start_.longest);
  }
  floor_.begin(from.value, start_.slope);
  THW_INVARIANT(start_.slope < 0 && start_.step >= 0 && start_.step <= start_.longest);
  search_->begin(start_);
  return true;
}

Trial Descent::try_step(const PointRef& point, double step) {
  const double from = oracle_.iterate()->value;
  const Trial outside{step, kInfinity, kNaN};
  if (oracle_.traits().gradient) {
    if (!oracle_.evaluate(point)) return outside;
  } else {
    // A finite-difference gradient costs n calls or more, so it is skipped if the value alone rejects the step.
    if (!oracle_.evaluate_value(point)) return outside;
    if (!search_->could_accept(point->value - from - floor_.noise())) return {step, point->value - from, kNaN};
    if (!oracle_.add_gradient(point)) return outside;
  }
  return {step, point->value - from, oracle_.slope_at(*point, *oracle_.iterate(), step, direction_)};
}

// Runs the line search to its end. Returns the accepted point, or null if the search failed.
PointRef Descent::finish_search() {
  for (;;) {
    PointRef point = oracle_.point_along(*oracle_.iterate(), search_->step(), direction_);
    const Trial trial = try_step(point, search_->step());
    if (floor_.learn(trial) && trial.step != start_.step) {
      search_->begin(start_);
      continue;
    }
    const Verdict verdict = search_->tell(floor_.rise(trial), trial.slope);
    if (verdict == Verdict::kContinue) continue;
    accepted_ = verdict == Verdict::kAccept ? trial : Trial{trial.step, kNaN, kNaN};
    return verdict == Verdict::kAccept ? point : PointRef();
  }
}

void Descent::move_to(PointRef point) {
  const Point& from = *oracle_.iterate();
  const double rise = point->value - from.value;
  const bool resolved = oracle_.traits().gradient && -rise > kResolvedNoiseMultiple * floor_.noise();
  direction_rule_->update({view_of(from), view_of(*point), resolved ? rise : kNaN, accepted_.step * start_.slope,
                           accepted_.step * accepted_.slope, std::isnan(accepted_.slope) ? kNaN : accepted_.step});
  floor_.note_decrease(from.value - point->value);
  stagnation_.observe(point->value, point->measure, floor_.noise());
  oracle_.accept(std::move(point));
}

// Tries to recover from a failed line search, by more accurate derivatives or by a restart of the direction. Returns
// true if another search is worth trying.
bool Descent::recover() {
  if (oracle_.follow_suggestion() || oracle_.refine_differences()) {
    direction_rule_->restart();
    stagnation_.reset();
    return true;
  }
  if (stagnation_.is_stuck() || !direction_rule_->restart()) return false;
  context_.log(LogLevel::kDetail, "the line search failed; restarting from the gradient");
  return true;
}

bool Descent::is_content() {
  if (escape_length_ == 0 && direction_rule_->find_negative_curvature(direction_)) {
    searching_ = false;
    escape_length_ = first_step_length(oracle_.iterate()->x);
    context_.log(LogLevel::kInfo, "the point is a saddle; leaving it along a direction of negative curvature");
  }
  return escape_length_ == 0;
}

Step Descent::leave_saddle() {
  const Point& from = *oracle_.iterate();
  const double sign = kernels::dot(from.gradient, direction_) > 0 ? -1 : 1;
  for (; escape_length_ > kMinEscapeLength; escape_length_ /= 2) {
    PointRef point = oracle_.point_along(from, sign * escape_length_, direction_);
    if (!oracle_.evaluate(point) || point->value >= from.value - rounding_of(from.value)) continue;
    escape_length_ = 0;
    direction_rule_->restart();
    oracle_.accept(std::move(point));
    return Step::kMoved;
  }
  return Step::kStalled;
}

Step Descent::step() {
  if (escape_length_ > 0) return leave_saddle();
  do {
    if (!searching_ && (stagnation_.is_stuck() || !begin_search())) continue;
    searching_ = true;
    PointRef point = finish_search();
    searching_ = false;
    // A search can fail its conditions and still have found a lower point.
    const PointRef& best = oracle_.best();
    if (!point && best->has_gradient() && best->value < oracle_.iterate()->value - floor_.noise()) point = best;
    if (point) {
      move_to(std::move(point));
      return Step::kMoved;
    }
  } while (recover());
  return Step::kStalled;
}

}  // namespace thw
