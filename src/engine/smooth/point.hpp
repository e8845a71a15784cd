// A Point holds what the oracle found at x. Points are pooled and shared, so that keeping the best one copies nothing.
#pragma once

#include <deque>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/manifolds/manifold.hpp"

namespace thw {

// A point on a manifold has this in addition. The vectors are in the coordinates of its tangent space.
struct Tangent {
  explicit Tangent(const Manifold& manifold)
      : space(manifold.tangent_space()), gradient(manifold.dimension()), velocity(manifold.dimension()) {}

  std::unique_ptr<TangentSpace> space;
  Buffer gradient;
  // This is the velocity of the curve on which the point was reached.
  Buffer velocity;
};

struct Point {
  explicit Point(size_t dimension) : x(dimension), gradient(dimension) {}

  // Copies a position with its value, and its gradient if one is given.
  void assign(ConstVector position, double value_there, ConstVector gradient_there = {}) {
    x.assign(position);
    value = value_there;
    gradient.assign(gradient_there);
  }

  bool has_gradient() const { return measure < kInfinity; }

  // These give the gradient that a step follows and the inner product of steps, which are Riemannian on a manifold.
  const Buffer& step_gradient() const { return tangent ? tangent->gradient : gradient; }
  double inner(ConstVector u, ConstVector v) const {
    return tangent ? tangent->space->inner(u, v) : kernels::dot(u, v);
  }
  double norm(ConstVector v) const { return tangent ? tangent->space->norm(v) : kernels::norm(v); }

  Buffer x;
  Buffer gradient;
  // For a gradient by verified differences, this bounds the error of each entry.
  Buffer gradient_error;
  // The value is infinite outside the domain, and before the point is evaluated.
  double value = kInfinity;
  // The measure is the largest entry of the projected gradient, and is infinite while there is no gradient.
  double measure = kInfinity;
  // This is null without a manifold.
  std::unique_ptr<Tangent> tangent;
  int references = 0;
};

// A PointRef shares a point within one solve. Its reference count is not atomic.
class PointRef {
 public:
  PointRef() = default;
  explicit PointRef(Point* point) : point_(point) {
    if (point_ != nullptr) ++point_->references;
  }
  PointRef(const PointRef& other) : PointRef(other.point_) {}
  PointRef(PointRef&& other) noexcept : point_(std::exchange(other.point_, nullptr)) {}
  PointRef& operator=(PointRef other) noexcept {
    std::swap(point_, other.point_);
    return *this;
  }
  ~PointRef() {
    if (point_ != nullptr) --point_->references;
  }

  Point& operator*() const { return *point_; }
  Point* operator->() const { return point_; }
  explicit operator bool() const { return point_ != nullptr; }
  bool operator==(const PointRef&) const = default;

 private:
  Point* point_ = nullptr;
};

class PointPool {
 public:
  // The iterate, a trial and the best point are all that most methods hold at once.
  explicit PointPool(size_t dimension) : dimension_(dimension) {
    for (int i = 0; i < 3; ++i) points_.emplace_back(dimension);
  }

  // Returns a point that nothing refers to, marked as not yet evaluated.
  PointRef acquire() {
    for (Point& point : points_) {
      if (point.references > 0) continue;
      point.value = point.measure = kInfinity;
      return PointRef(&point);
    }
    return PointRef(&points_.emplace_back(dimension_));
  }

  // Returns such a point at x, with this value.
  PointRef acquire(ConstVector x, double value = kInfinity) {
    PointRef point = acquire();
    point->assign(x, value);
    return point;
  }

 private:
  size_t dimension_;
  std::deque<Point> points_;
};

}  // namespace thw
