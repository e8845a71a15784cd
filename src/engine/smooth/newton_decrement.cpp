#include "engine/smooth/newton_decrement.hpp"

#include <cmath>

#include "linalg/triangular.hpp"

namespace thw {
namespace {

// Steps are chosen so that the second differences are this fraction of the value, which is 1e7 times its rounding
// error.
constexpr double kRelativeSecondDifference = 2e-9;
// The entries of the scaled Hessian are then good to about 1e-6, and its eigenvalues must be well above that.
constexpr double kMinEigenvalue = 1e-5;
// The search for each variable's step makes this many attempts.
constexpr int kMaxStepAttempts = 8;

// That search starts at this relative step. It changes the step by the factor when a second difference is not finite,
// or too small to extrapolate from.
constexpr double kFirstRelativeStep = 1e-4;
constexpr double kBlindStepFactor = 1e3;

// Two steps that differ by the first fraction must give second differences that fit one parabola within the second.
constexpr double kDistinctSteps = 0.3;
constexpr double kParabolaMisfit = 0.01;

class HessianStencil {
 public:
  // An axis holds, for one variable, the step and the first and second central differences, not divided by the step.
  struct Axis {
    size_t variable;
    double step;
    double first_difference;
    double second_difference;
  };

  HessianStencil(ValueFunction value_at, const Point& point, const Bounds* bounds)
      : value_at_(value_at), point_(point), bounds_(bounds), moved_(ConstVector(point.x)) {}

  double room(size_t j, double sign) const { return kernels::distance_to_bound(box_of(bounds_), j, point_.x[j], sign); }

  // Returns whether the variable is on a bound, and the values rise away from it.
  bool has_active_bound(size_t j) {
    const double inward = room(j, 1) == 0 ? -1 : 1;
    if (room(j, inward) == 0) return true;
    if (room(j, -inward) > 0 || !(inward * point_.gradient[j] > 0)) return false;
    const double step = std::max(kRelativeSecondDifference * std::abs(point_.value / point_.gradient[j]),
                                 4 * kEpsilon * std::abs(point_.x[j]));
    return value_change(j, inward * std::min(step, room(j, inward)), j, 0) > 0;
  }

  // Two steps of different lengths must give the second differences of one parabola, which rules out a kink and noise.
  std::optional<Axis> find_axis(size_t j) {
    const double x = point_.x[j];
    const double wanted = kRelativeSecondDifference * std::abs(point_.value);
    // The shortest step is a thousand rounding errors of x.
    const double least = 1e3 * kEpsilon * std::max(std::abs(x), 1e-9);
    Axis previous{};
    double step = kFirstRelativeStep * kernels::typical_size(x);
    for (int attempt = 0; attempt < kMaxStepAttempts; ++attempt) {
      step = (x + std::min({step, room(j, 1), room(j, -1)})) - x;
      if (!(step > 0)) return {};
      const double ahead = value_change(j, step, j, 0);
      const double behind = value_change(j, -step, j, 0);
      const Axis current{j, step, (ahead - behind) / 2, ahead + behind};
      const double ratio = previous.step > 0 ? step / previous.step : 1;
      if (current.second_difference >= wanted / 10 && (current.second_difference <= 10 * wanted || step <= 4 * least) &&
          std::abs(ratio - 1) > kDistinctSteps &&
          std::abs(current.second_difference / (previous.second_difference * ratio * ratio) - 1) < kParabolaMisfit)
        return extrapolated(previous, current);
      previous = current;
      const double factor = !std::isfinite(current.second_difference)   ? 1 / kBlindStepFactor
                            : current.second_difference > 1e-5 * wanted ? std::sqrt(wanted / current.second_difference)
                                                                        : kBlindStepFactor;
      const double next = std::max(step * factor, least);
      step = next > step / 2 && next < 2 * step ? (factor < 1 && step > 2 * least ? step / 2 : 2 * step) : next;
    }
    return {};
  }

  double cross_term(const Axis& a, const Axis& b) {
    const double both =
        value_change(a.variable, a.step, b.variable, b.step) + value_change(a.variable, -a.step, b.variable, -b.step);
    return (both - a.second_difference - b.second_difference) / 2;
  }

 private:
  // Richardson's extrapolation removes the third derivative from the slope, unless the other step is so short that it
  // would add more noise.
  static Axis extrapolated(const Axis& other, Axis axis) {
    const double ratio = axis.step / other.step;
    if (ratio < 100 && ratio > 1e-2)
      axis.first_difference =
          (axis.first_difference - ratio * ratio * ratio * other.first_difference) / (1 - ratio * ratio);
    return axis;
  }

  double value_change(size_t i, double along_i, size_t j, double along_j) {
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
  HessianStencil stencil(value_at, point, bounds);
  std::vector<HessianStencil::Axis> axes;
  for (size_t j = 0; j < point.x.size(); ++j) {
    if (stencil.has_active_bound(j)) continue;
    const std::optional<HessianStencil::Axis> axis = stencil.find_axis(j);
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
      hessian.at(i, j) = stencil.cross_term(axes[i], axes[j]) / std::sqrt(axes[i].second_difference) /
                         std::sqrt(axes[j].second_difference);
    hessian.at(j, j) = 1;
    slopes[j] = axes[j].first_difference / std::sqrt(axes[j].second_difference);
    rounding += axes[j].second_difference * std::pow(2 * kEpsilon * point.x[axes[j].variable] / axes[j].step, 2);
  }
  Buffer lowered{ConstVector(entries)};
  for (size_t j = 0; j < n; ++j) lowered[j * (n + 1)] -= kMinEigenvalue;
  if (!std::isfinite(kernels::max_norm(entries)) || factor_cholesky({lowered.data(), n, n}) < n ||
      factor_cholesky(hessian) < n)
    return {};
  solve_upper_transposed(hessian, slopes);
  NewtonDecrement found{kernels::dot(slopes, slopes) / 2, rounding, Buffer(point.x.size())};
  solve_upper(hessian, slopes);
  for (size_t j = 0; j < n; ++j)
    found.step[axes[j].variable] = -slopes[j] * axes[j].step / std::sqrt(axes[j].second_difference);
  return found;
}

}  // namespace thw
