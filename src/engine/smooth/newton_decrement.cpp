#include "engine/smooth/newton_decrement.hpp"

#include <cmath>

#include "linalg/triangular.hpp"

namespace thw {
namespace {

// Steps are chosen so that the values bend by this share of their size, which is 1e7 times their rounding error.
constexpr double kBendShare = 2e-9;
// The entries of the scaled Hessian are then good to about 1e-6, and its eigenvalues must be well above that.
constexpr double kLeastEigenvalue = 1e-5;
constexpr int kMostTries = 8;

class Stencil {
 public:
  // Along one variable: the step, half the difference of the two values, and their second difference.
  struct Axis {
    size_t variable;
    double step;
    double slope;
    double bend;
  };

  Stencil(ValueFunction value_at, const Point& point, const Bounds* bounds)
      : value_at_(value_at), point_(point), bounds_(bounds), moved_(ConstVector(point.x)) {}

  double room(size_t j, double sign) const { return kernels::distance_to_bound(box_of(bounds_), j, point_.x[j], sign); }

  // Whether the variable is on a bound, and the values rise away from it.
  bool is_held(size_t j) {
    const double inward = room(j, 1) == 0 ? -1 : 1;
    if (room(j, inward) == 0) return true;
    if (room(j, -inward) > 0 || !(inward * point_.gradient[j] > 0)) return false;
    const double step =
        std::max(kBendShare * std::abs(point_.value / point_.gradient[j]), 4 * kEpsilon * std::abs(point_.x[j]));
    return rise(j, inward * std::min(step, room(j, inward)), j, 0) > 0;
  }

  // Two steps of different lengths must bend as a parabola does, which rules out a kink and noise.
  std::optional<Axis> measure(size_t j) {
    const double x = point_.x[j];
    const double wanted = kBendShare * std::abs(point_.value);
    const double least = 1e3 * kEpsilon * std::max(std::abs(x), 1e-9);
    Axis before{};
    double step = 1e-4 * std::max(1.0, std::abs(x));
    for (int attempt = 0; attempt < kMostTries; ++attempt) {
      step = (x + std::min({step, room(j, 1), room(j, -1)})) - x;
      if (!(step > 0)) return {};
      const double ahead = rise(j, step, j, 0);
      const double behind = rise(j, -step, j, 0);
      const Axis now{j, step, (ahead - behind) / 2, ahead + behind};
      const double ratio = before.step > 0 ? step / before.step : 1;
      if (now.bend >= wanted / 10 && (now.bend <= 10 * wanted || step <= 4 * least) && std::abs(ratio - 1) > 0.3 &&
          std::abs(now.bend / (before.bend * ratio * ratio) - 1) < 0.01)
        return extrapolated(before, now);
      before = now;
      const double factor = !std::isfinite(now.bend)   ? 1e-3
                            : now.bend > 1e-5 * wanted ? std::sqrt(wanted / now.bend)
                                                       : 1e3;
      const double next = std::max(step * factor, least);
      step = next > step / 2 && next < 2 * step ? (factor < 1 && step > 2 * least ? step / 2 : 2 * step) : next;
    }
    return {};
  }

  double cross_term(const Axis& a, const Axis& b) {
    const double both = rise(a.variable, a.step, b.variable, b.step) + rise(a.variable, -a.step, b.variable, -b.step);
    return (both - a.bend - b.bend) / 2;
  }

 private:
  // Richardson's extrapolation removes the third derivative from the slope, unless the other step is so short that it
  // would add more noise.
  static Axis extrapolated(const Axis& other, Axis axis) {
    const double ratio = axis.step / other.step;
    if (ratio < 100 && ratio > 1e-2)
      axis.slope = (axis.slope - ratio * ratio * ratio * other.slope) / (1 - ratio * ratio);
    return axis;
  }

  double rise(size_t i, double along_i, size_t j, double along_j) {
    moved_[i] += along_i;
    moved_[j] += along_j;
    if (bounds_ != nullptr) bounds_->project(moved_);
    const double value = value_at_(moved_);
    moved_.assign(point_.x);
    return value - point_.value;
  }

  ValueFunction value_at_;
  const Point& point_;
  const Bounds* bounds_;
  Buffer moved_;
};

}  // namespace

std::optional<NewtonDecrement> newton_decrement(ValueFunction value_at, const Point& point, const Bounds* bounds) {
  Stencil stencil(value_at, point, bounds);
  std::vector<Stencil::Axis> axes;
  for (size_t j = 0; j < point.x.size(); ++j) {
    if (stencil.is_held(j)) continue;
    const std::optional<Stencil::Axis> axis = stencil.measure(j);
    if (!axis) return {};
    axes.push_back(*axis);
  }
  // The Hessian is scaled to a unit diagonal, and must stay definite when it is lowered by its possible error.
  const size_t n = axes.size();
  if (n == 0) return NewtonDecrement{0, 0, Buffer(point.x.size())};
  Buffer entries(n * n);
  Buffer slopes(n);
  const UpperTriangle hessian{entries.data(), n, n};
  double rounding = 0;
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = 0; i < j; ++i)
      hessian.at(i, j) = stencil.cross_term(axes[i], axes[j]) / std::sqrt(axes[i].bend) / std::sqrt(axes[j].bend);
    hessian.at(j, j) = 1;
    slopes[j] = axes[j].slope / std::sqrt(axes[j].bend);
    rounding += axes[j].bend * std::pow(2 * kEpsilon * point.x[axes[j].variable] / axes[j].step, 2);
  }
  Buffer lowered{ConstVector(entries)};
  for (size_t j = 0; j < n; ++j) lowered[j * (n + 1)] -= kLeastEigenvalue;
  if (!std::isfinite(kernels::max_norm(entries)) || factor_cholesky({lowered.data(), n, n}) < n ||
      factor_cholesky(hessian) < n)
    return {};
  solve_upper_transposed(hessian, slopes);
  NewtonDecrement found{kernels::dot(slopes, slopes) / 2, rounding, Buffer(point.x.size())};
  solve_upper(hessian, slopes);
  for (size_t j = 0; j < n; ++j) found.step[axes[j].variable] = -slopes[j] * axes[j].step / std::sqrt(axes[j].bend);
  return found;
}

}  // namespace thw
