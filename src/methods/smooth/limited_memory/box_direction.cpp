#include "methods/smooth/limited_memory/box_direction.hpp"

#include <cmath>

namespace thw {
namespace {

// |d|^2 and W'd lose a term at each breakpoint. They are recomputed once they have lost this much of their size.
constexpr double kTrustedShare = 1e-4;

}  // namespace

BoxLbfgsDirection::BoxLbfgsDirection(PairHistory history, kernels::BoxView box, const SecantRules& rules)
    : model_(std::move(history)),
      box_(box),
      rules_(rules),
      velocity_(box.lower.size()),
      stopped_move_(velocity_.size()),
      face_move_(velocity_.size()),
      velocity_projection_(2 * model_.history().capacity()),
      stopped_projection_(velocity_projection_.size()),
      work_(velocity_projection_.size()) {
  breakpoints_.reserve(velocity_.size());
}

void BoxLbfgsDirection::begin_path(Site at) {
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
  const double unlearned = model_.theta() * squared_speed;
  const double curvature = std::max(unlearned - kernels::dot(work_, velocity_projection_), kEpsilon * unlearned);
  return (squared_speed + kernels::dot(work_, stopped_projection_)) / curvature;
}

// Returns the time of the Cauchy point.
double BoxLbfgsDirection::follow_path(Site at) {
  const auto later = [](const Breakpoint& a, const Breakpoint& b) { return a.time > b.time; };
  stopped_move_.fill(0);
  stopped_projection_.fill(0);
  double squared_speed = kernels::dot(velocity_, velocity_);
  double trusted_speed = squared_speed;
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
    time = heap_end->time;
    const double speed = std::exchange(velocity_[i], 0);
    stopped_move_[i] = (speed > 0 ? box_.upper[i] : box_.lower[i]) - at.x[i];
    model_.history().row(i, work_);
    kernels::add_scaled(stopped_projection_, stopped_move_[i], work_, stopped_projection_);
    kernels::add_scaled(velocity_projection_, -speed, work_, velocity_projection_);
    squared_speed -= speed * speed;
    if (squared_speed < kTrustedShare * trusted_speed) {
      trusted_speed = squared_speed = kernels::dot(velocity_, velocity_);
      model_.project(velocity_, velocity_projection_);
    }
  }
  return time;
}

void BoxLbfgsDirection::mark_free_variables(Site at) {
  for (size_t i = 0; i < velocity_.size(); ++i) {
    const bool resting_inside = at.gradient[i] == 0 && at.x[i] > box_.lower[i] && at.x[i] < box_.upper[i];
    model_.set_free(i, velocity_[i] != 0 || resting_inside);
  }
}

// The minimum over the face, projected on the box. Returns the slope.
double BoxLbfgsDirection::minimize_on_face(Site at, double cauchy_time, Buffer& direction) {
  const double inverse = 1 / model_.theta();
  kernels::combine(inverse, stopped_projection_, inverse * inverse, velocity_projection_, work_);
  model_.solve_reduced(work_);
  model_.history().expand(work_.data(), inverse, velocity_, face_move_);
  for (size_t i = 0; i < direction.size(); ++i) {
    const double inside = std::min(std::max(face_move_[i], box_.lower[i] - at.x[i]), box_.upper[i] - at.x[i]);
    direction[i] = model_.is_free(i) ? inside : stopped_move_[i];
  }
  const double slope = kernels::dot(direction, at.gradient);
  return slope < 0 ? slope : retreat_toward_cauchy_point(at, cauchy_time, direction);
}

// The projection can spoil descent. The last feasible point on the way from the Cauchy point to the minimum cannot.
double BoxLbfgsDirection::retreat_toward_cauchy_point(Site at, double cauchy_time, Buffer& direction) {
  const auto share_until_bound = [&](size_t i) {
    const double cauchy = cauchy_time * velocity_[i];
    return direction[i] == face_move_[i] ? 1 : (direction[i] - cauchy) / (face_move_[i] - cauchy);
  };
  double share = 1;
  for (size_t i = 0; i < direction.size(); ++i) {
    if (model_.is_free(i)) share = std::min(share, share_until_bound(i));
  }
  for (size_t i = 0; i < direction.size(); ++i) {
    if (!model_.is_free(i) || share_until_bound(i) == share) continue;
    direction[i] = std::lerp(cauchy_time * velocity_[i], face_move_[i], std::max(share, 0.0));
  }
  return kernels::dot(direction, at.gradient);
}

Proposal BoxLbfgsDirection::propose(Site at, Buffer& direction) {
  if (!has_path_) {
    begin_path(at);
    model_.project(velocity_, velocity_projection_);
  }
  has_path_ = false;
  if (model_.empty()) model_.set_theta(1 / rules_.first_scale(at.x, velocity_));
  // A slope of 0 makes the caller restart with an empty history.
  if (!(model_.theta() > 0) || !model_.factor_middle()) return {0, 1};
  const double cauchy_time = follow_path(at);
  mark_free_variables(at);
  if (!model_.factor_reduced()) return {0, 1};
  return {minimize_on_face(at, cauchy_time, direction), 1};
}

void BoxLbfgsDirection::update(const Move& move) {
  const bool first = model_.empty();
  const double theta = model_.theta();
  begin_path(move.to);
  model_.learn(move, rules_.factor(move), velocity_, velocity_projection_);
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
