#include "methods/smooth/descent.hpp"

#include "kernels/chunks.hpp"

namespace thw {

Descent::Descent(Context& context, ConstVector start, MakeDirection make_direction, std::unique_ptr<LineSearch> search)
    : SmoothMethod(context, start),
      director_(make_direction(oracle_)),
      search_(std::move(search)),
      direction_(oracle_.dimension()) {}

bool Descent::begin_search() {
  const Point& from = *oracle_.iterate();
  proposal_ = director_->propose({from.x, from.gradient}, direction_);
  if (const Bounds* bounds = oracle_.bounds()) {
    // A direction aims at a feasible point; rounding must not put that point out of reach.
    longest_ = std::max(1.0, kernels::longest_step(bounds->view(), from.x, direction_));
    proposal_.step = std::min(proposal_.step, longest_);
  }
  if (!(proposal_.slope < 0 && proposal_.slope > -kInfinity && proposal_.step > 0)) return false;
  floor_.begin(from.value, proposal_.slope);
  search_->begin(proposal_.slope, proposal_.step, longest_);
  return true;
}

Trial Descent::try_step(const PointRef& point, double step) {
  const double from = oracle_.iterate()->value;
  const Trial outside{step, kInfinity, kNaN};
  if (oracle_.traits().gradient) {
    if (!oracle_.evaluate(point)) return outside;
  } else {
    // A gradient by differences costs n calls or more, which a trial that is too high does not deserve.
    if (!oracle_.evaluate_value(point)) return outside;
    if (!search_->could_accept(point->value - from - floor_.noise())) return {step, point->value - from, kNaN};
    if (!oracle_.add_gradient(point)) return outside;
  }
  return {step, point->value - from, kernels::dot(oracle_.workers(), point->gradient, direction_)};
}

PointRef Descent::finish_search() {
  for (;;) {
    PointRef point = oracle_.point_along(*oracle_.iterate(), search_->step(), direction_);
    const Trial trial = try_step(point, search_->step());
    if (floor_.learn(trial) && trial.step != proposal_.step) {
      search_->begin(proposal_.slope, proposal_.step, longest_);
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
  const bool resolved = oracle_.traits().gradient && -rise > 1e4 * floor_.noise();
  director_->update({{from.x, from.gradient},
                     {point->x, point->gradient},
                     resolved ? rise : kNaN,
                     accepted_.step * proposal_.slope,
                     accepted_.step * accepted_.slope});
  floor_.note_decrease(from.value - point->value);
  stagnation_.observe(point->value, point->measure, floor_.noise());
  oracle_.accept(std::move(point));
}

// True if something changed that makes another search worth trying.
bool Descent::recover() {
  if (oracle_.sharpen()) {
    director_->restart();
    stagnation_.forgive();
    return true;
  }
  if (stagnation_.is_stuck() || !director_->restart()) return false;
  context_.log(LogLevel::kDetail, "the line search failed; restarting from the gradient");
  return true;
}

Step Descent::step() {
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
