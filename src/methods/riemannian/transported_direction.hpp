// This is the direction -g + beta T d on a manifold, where T transports the previous direction d by the differentiated
// retraction. Derived classes choose beta.
#pragma once

#include <cmath>

#include "engine/smooth/point.hpp"
#include "methods/smooth/direction.hpp"

namespace thw {

class TransportedDirection : public Direction {
 public:
  // A direction whose slope is less than `least_descent` times that of -g is replaced by -g.
  TransportedDirection(size_t dimension, double min_descent) : min_descent_(min_descent), last_(dimension) {}

  Proposal propose(IterateView at, Buffer& direction) final {
    TangentSpace& space = *at.tangent->space;
    const double squared = space.inner(at.gradient, at.gradient);
    kernels::combine(-1, at.gradient, beta_, last_, direction);
    slope_ = space.inner(direction, at.gradient);
    if (!(slope_ <= -min_descent_ * squared)) {
      kernels::scale(-1, at.gradient, direction);
      slope_ = -squared;
    }
    length_ = space.norm(direction);
    const double longest = space.typical_distance() / length_;
    if (!(last_decrease_ > 0)) return {slope_, longest / 2};
    // As in nonlinear-cg, the first trial is the geometric mean of the steps that the last decrease and curvature
    // suggest.
    return {slope_, std::min(longest, curvature_ > 0 ? std::sqrt(last_decrease_ / curvature_) / length_
                                                     : 2 * last_decrease_ / -slope_)};
  }

  void update(const Move& move) final {
    if (std::isnan(move.step)) return void(restart());
    TangentSpace& space = *move.to.tangent->space;
    last_.assign(move.to.tangent->velocity);
    space.project(last_);
    // The convergence proof of CG needs a transport that does not lengthen vectors (Sato and Iwai, 2015).
    if (const double length = space.norm(last_); length > length_) kernels::scale(length_ / length, last_, last_);
    beta_ = beta(move, last_, slope_);
    if (!std::isfinite(beta_)) beta_ = 0;
    last_decrease_ = -move.first_slope;
    curvature_ = (move.last_slope - move.first_slope) / std::pow(move.step * length_, 2);
  }

  bool restart() final {
    beta_ = 0;
    last_.fill(0);
    return std::exchange(last_decrease_, 0) != 0;
  }

 protected:
  // `transported` is d in the new tangent space, and `slope` is g.d at the previous iterate.
  virtual double beta(const Move& move, ConstVector transported, double slope) = 0;

 private:
  double min_descent_;
  Buffer last_;
  double beta_ = 0;
  double slope_ = 0;
  double length_ = 0;
  // For the last step s, these are -g.s and the mean second derivative along s divided by s.s.
  double last_decrease_ = 0;
  double curvature_ = 0;
};

}  // namespace thw
