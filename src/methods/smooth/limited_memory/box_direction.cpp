#include "methods/smooth/limited_memory/box_direction.hpp"

#include "base/error.hpp"

#include <cmath>

namespace thw {
namespace {

// Each breakpoint subtracts a term from |d|^2 and W'd. To limit cancellation, both are recomputed once |d|^2 has fallen
// to this fraction of its last exact value.
constexpr double kRecomputeFraction = 1e-4;

}  // namespace

BoxLbfgsDirection::BoxLbfgsDirection(PairHistory history, kernels::BoxView box, const SecantRules& rules)
    : model_(std::move(history)),
      box_(box),
      rules_(rules),
      velocity_(box.lower.size()),
      active_step_(velocity_.size()),
      subspace_step_(velocity_.size()),
      velocity_projection_(2 * model_.history().capacity()),
      active_projection_(velocity_projection_.size()),
      work_(velocity_projection_.size()) {
  breakpoints_.reserve(velocity_.size());
}

// Sets up the projected gradient path. A breakpoint is the time at which a variable reaches its bound.
void BoxLbfgsDirection::begin_path(IterateView at) {
  breakpoints_.clear();
  for (size_t i = 0; i < velocity_.size(); ++i) {
    const double g = at.gradient[i];
    const double room = g > 0 ? at.x[i] - box_.lower[i] : box_.upper[i] - at.x[i];
    velocity_[i] = room > 0 ? -g : 0;
    if (room > 0 && room < kInfinity && g != 0) breakpoints_.push_back({room / std::abs(g), i});
  }
  has_path_ = true;
}

// On the path x + z + t d the model's slope is -d'd + t d'Bd + d'Bz, and d'z = 0. Returns the t where it vanishes.
double BoxLbfgsDirection::segment_minimum(double squared_speed) {
  work_.assign(velocity_projection_);
  model_.apply_middle(work_);
  const double initial_curvature = model_.theta() * squared_speed;
  const double curvature =
      std::max(initial_curvature - kernels::dot(work_, velocity_projection_), kEpsilon * initial_curvature);
  return (squared_speed + kernels::dot(work_, active_projection_)) / curvature;
}

// Finds the generalized Cauchy point by visiting the breakpoints in order, and returns its time along the path.
double BoxLbfgsDirection::find_cauchy_point(IterateView at) {
  const auto later = [](const Breakpoint& a, const Breakpoint& b) { return a.time > b.time; };
  active_step_.fill(0);
  active_projection_.fill(0);
  double squared_speed = kernels::dot(velocity_, velocity_);
  double exact_squared_speed = squared_speed;
  double time = 0;
  // Most breakpoints lie beyond the Cauchy point, so only those before the latest estimate of it enter the heap.
  // An estimate that keeps creeping forward would make that quadratic, so the last round admits them all.
  int rounds_left = 4;
  const auto heap = breakpoints_.begin();
  auto heap_end = heap;
  auto waiting = heap;
  while (squared_speed > 0) {
    const double minimum = segment_minimum(squared_speed);
    if (heap == heap_end) {
      const double horizon = --rounds_left > 0 ? minimum : kInfinity;
      const auto admitted =
          std::partition(waiting, breakpoints_.end(), [&](const Breakpoint& b) { return b.time <= horizon; });
      heap_end = waiting == heap ? admitted : std::copy(waiting, admitted, heap);
      waiting = admitted;
      std::make_heap(heap, heap_end, later);
    }
    if (heap == heap_end || !(heap->time <= minimum)) return std::max(time, minimum);
    std::pop_heap(heap, heap_end--, later);
    const size_t i = heap_end->variable;
    THW_INVARIANT(velocity_[i] != 0);
    time = heap_end->time;
    const double speed = std::exchange(velocity_[i], 0);
    active_step_[i] = (speed > 0 ? box_.upper[i] : box_.lower[i]) - at.x[i];
    model_.history().row(i, work_);
    kernels::add_scaled(active_projection_, active_step_[i], work_, active_projection_);
    kernels::add_scaled(velocity_projection_, -speed, work_, velocity_projection_);
    squared_speed -= speed * speed;
    if (squared_speed < kRecomputeFraction * exact_squared_speed) {
      exact_squared_speed = squared_speed = kernels::dot(velocity_, velocity_);
      model_.project(velocity_, velocity_projection_);
    }
  }
  return time;
}

void BoxLbfgsDirection::mark_free_variables(IterateView at) {
  for (size_t i = 0; i < velocity_.size(); ++i) {
    const bool resting_inside = at.gradient[i] == 0 && at.x[i] > box_.lower[i] && at.x[i] < box_.upper[i];
    model_.set_free(i, velocity_[i] != 0 || resting_inside);
  }
}

// Minimizes the model over the free variables and projects the result on the box. Returns the slope of the direction.
double BoxLbfgsDirection::minimize_in_subspace(IterateView at, double cauchy_time, Buffer& direction) {
  const double inverse = 1 / model_.theta();
  kernels::combine(inverse, active_projection_, inverse * inverse, velocity_projection_, work_);
  model_.solve_reduced(work_);
  model_.history().expand(work_.data(), inverse, velocity_, subspace_step_);
  for (size_t i = 0; i < direction.size(); ++i) {
    const double inside = std::min(std::max(subspace_step_[i], box_.lower[i] - at.x[i]), box_.upper[i] - at.x[i]);
    direction[i] = model_.is_free(i) ? inside : active_step_[i];
  }
  const double slope = kernels::dot(direction, at.gradient);
  return slope < 0 ? slope : backtrack_to_cauchy_point(at, cauchy_time, direction);
}

// The projected step may fail to descend. The last feasible point on the segment from the Cauchy point to the subspace
// minimizer always descends, so this function falls back to it.
double BoxLbfgsDirection::backtrack_to_cauchy_point(IterateView at, double cauchy_time, Buffer& direction) {
  const auto fraction_to_bound = [&](size_t i) {
    const double cauchy = cauchy_time * velocity_[i];
    return direction[i] == subspace_step_[i] ? 1 : (direction[i] - cauchy) / (subspace_step_[i] - cauchy);
  };
  double fraction = 1;
  for (size_t i = 0; i < direction.size(); ++i) {
    if (model_.is_free(i)) fraction = std::min(fraction, fraction_to_bound(i));
  }
  for (size_t i = 0; i < direction.size(); ++i) {
    if (!model_.is_free(i) || fraction_to_bound(i) == fraction) continue;
    direction[i] = std::lerp(cauchy_time * velocity_[i], subspace_step_[i], std::max(fraction, 0.0));
  }
  return kernels::dot(direction, at.gradient);
}

Proposal BoxLbfgsDirection::propose(IterateView at, Buffer& direction) {
  if (!has_path_) {
    begin_path(at);
    model_.project(velocity_, velocity_projection_);
  }
  has_path_ = false;
  if (model_.empty()) model_.set_theta(1 / rules_.first_scale(at.x, velocity_));
  // A slope of 0 makes the caller restart with an empty history.
  if (!(model_.theta() > 0) || !model_.factor_middle()) return {0, 1};
  const double cauchy_time = find_cauchy_point(at);
  mark_free_variables(at);
  if (!model_.factor_reduced()) return {0, 1};
  return {minimize_in_subspace(at, cauchy_time, direction), 1};
}

void BoxLbfgsDirection::update(const Move& move) {
  const bool first = model_.empty();
  const double theta = model_.theta();
  begin_path(move.to);
  model_.add_pair(move, rules_.factor(move), velocity_, velocity_projection_);
  model_.set_theta(1 / rules_.next_scale(first, 1 / model_.theta(), 1 / theta));
}

bool BoxLbfgsDirection::restart() {
  const bool had_pairs = !model_.empty();
  model_.clear();
  has_path_ = false;
  velocity_projection_.fill(0);
  return had_pairs;
}

}  // namespace thw
