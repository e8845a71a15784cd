// These are the balls of the lp norms. The l1, l2 and l-infinity balls have direct projections. For any other p, in
// units of the radius, with a = |y|, the projection solves x_i + mu x_i^(p-1) = a_i and |x|_p = 1. Both equations are
// solved by Newton's method in logarithms, where no power overflows and the curves are nearly straight for every p.
#include <algorithm>
#include <cmath>
#include <vector>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"
#include "model/sets/threshold.hpp"

namespace thw::sets {
namespace {

// Each Newton iteration stops after this many steps, which is more than bisection alone would need.
constexpr int kMaxSteps = 100;

// This holds a logarithm and its derivative with respect to log mu.
struct LogValue {
  double value;
  double slope;
};

// log(e^u + mu e^((p-1)u)) is convex and rising in u = log x, so Newton's method falls to the root from above.
LogValue solve_entry(double log_a, double log_mu, double p) {
  LogValue u{std::min(log_a, (log_a - log_mu) / (p - 1)), 0};
  for (int step = 0; step < kMaxSteps; ++step) {
    const double first = std::exp(u.value - log_a);
    const double second = std::exp(log_mu + (p - 1) * u.value - log_a);
    const double rate = first + (p - 1) * second;
    u.slope = -second / rate;
    const double excess = std::log(first + second);
    const double next = u.value - excess * (first + second) / rate;
    if (!(excess > kEpsilon && next < u.value)) break;
    u.value = next;
  }
  return u;
}

LogValue log_norm(const std::vector<LogValue>& entries, double p) {
  const double top = std::ranges::max(entries, {}, &LogValue::value).value;
  double sum = 0;
  double slope = 0;
  for (const LogValue& entry : entries) {
    const double weight = std::exp(p * (entry.value - top));
    sum += weight;
    slope += weight * entry.slope;
  }
  return {top + std::log(sum) / p, slope / sum};
}

// Returns the norm for a finite p >= 1, without overflow or underflow.
double lp_norm(ConstVector x, double p) {
  if (p == 1) return sum_of_magnitudes(x);
  if (p == 2) return kernels::norm(x);
  const double top = kernels::max_norm(x);
  if (!(top > 0)) return top;
  double sum = 0;
  for (const double entry : x) sum += std::pow(std::abs(entry) / top, p);
  return top * std::pow(sum, 1 / p);
}

// Replaces a y outside the ball by its projection, for 1 < p < infinity and a radius > 0.
void project_on_lp_sphere(Vector y, double p, double radius) {
  std::vector<double> log_a;
  for (const double entry : y) {
    if (entry == 0) continue;
    const double ratio = std::abs(entry) / radius;
    log_a.push_back(std::isnormal(ratio) ? std::log(ratio) : std::log(std::abs(entry)) - std::log(radius));
  }
  // The multiplier mu is the dual norm of a - x. It is at most n max a, and at least (|a|_p - 1) / n, where that
  // difference exceeds rounding.
  const double log_n = std::log(static_cast<double>(log_a.size()));
  double low = std::log(kEpsilon / 4) - log_n;
  double high = std::ranges::max(log_a) + log_n + 1;
  double log_mu = std::ranges::max(log_a);
  std::vector<LogValue> log_x(log_a.size());
  LogValue size{};
  for (int step = 0; step < kMaxSteps; ++step) {
    for (size_t k = 0; k < log_a.size(); ++k) log_x[k] = solve_entry(log_a[k], log_mu, p);
    size = log_norm(log_x, p);
    (size.value > 0 ? low : high) = log_mu;
    double next = log_mu - size.value / size.slope;
    if (std::abs(size.value) <= kEpsilon || next == log_mu) break;
    if (!(next > low && next < high)) next = (low + high) / 2;
    if (!(next > low && next < high)) break;
    log_mu = next;
  }
  size_t k = 0;
  for (double& entry : y) {
    if (entry != 0) entry = std::copysign(radius * std::exp(log_x[k++].value - size.value), entry);
  }
}

SetTraits ball_traits(size_t n, double p, double radius) {
  const std::string_view name = p == 1 ? "l1 ball" : "lp ball";
  return {.name = p == 2 ? "l2 ball" : name,
          .projection = true,
          .linear_minimization = true,
          .polytope = p == 1,
          .bounded = true,
          .has_interior = radius > 0,
          .diameter = 2 * radius * std::pow(static_cast<double>(n), std::max(0.5 - 1 / p, 0.0))};
}

// This is the ball of an lp norm with a finite p. The l-infinity ball is a box.
class Ball final : public Set {
 public:
  Ball(size_t n, double p, double radius, ConstVector center)
      : Set(n, ball_traits(n, p, radius)), p_(p), radius_(radius), center_(center) {}

  double violation(ConstVector x) const override {
    Buffer work;
    return std::max(lp_norm(from_center(x, work), p_) - radius_, 0.0);
  }

  void project(ConstVector y, Vector out) const override {
    Buffer work;
    const ConstVector offset = from_center(y, work);
    if (!(lp_norm(offset, p_) > radius_)) return copy_entries(y, out);
    if (radius_ == 0) {
      kernels::fill(0, out);
    } else if (p_ == 1) {
      const Threshold threshold = threshold_of_magnitudes(offset, radius_);
      for (size_t i = 0; i < y.size(); ++i) out[i] = std::copysign(threshold.excess(std::abs(offset[i])), offset[i]);
    } else if (p_ == 2) {
      const double top = kernels::max_norm(offset);
      for (size_t i = 0; i < y.size(); ++i) out[i] = offset[i] / top;
      kernels::scale(radius_ / kernels::norm(out), out, out);
    } else {
      copy_entries(offset, out);
      project_on_lp_sphere(out, p_, radius_);
    }
    if (!center_.empty()) kernels::add_scaled(out, 1, center_, out);
  }

  // Hölder's inequality is tight where |x_i| is proportional to |cost_i|^(1 / (p - 1)).
  void minimize_linear(ConstVector cost, Vertex& out) const override {
    const double top = kernels::max_norm(cost);
    size_t largest = 0;
    while (std::abs(cost[largest]) < top) ++largest;
    const double tip = cost[largest] > 0 ? -radius_ : radius_;
    if (p_ == 1 && center_.empty() && radius_ > 0) {
      out.indices.assign(1, static_cast<int32_t>(largest));
      out.values.assign(1, tip);
      return;
    }
    Buffer point(cost.size());
    if (p_ == 1 || top == 0) {
      point[largest] = tip;
    } else {
      for (size_t i = 0; i < cost.size(); ++i) {
        const double ratio = std::abs(cost[i]) / top;
        point[i] = std::copysign(p_ == 2 ? ratio : std::pow(ratio, 1 / (p_ - 1)), -cost[i]);
      }
      kernels::scale(radius_ / lp_norm(point, p_), point, point);
    }
    if (!center_.empty()) kernels::add_scaled(point, 1, center_, point);
    gather_vertex(point, out);
  }

 private:
  ConstVector from_center(ConstVector x, Buffer& work) const {
    if (center_.empty()) return x;
    work = Buffer(x.size());
    kernels::add_scaled(x, -1, center_, work);
    return work;
  }

  double p_;
  double radius_;
  Buffer center_;
};

}  // namespace

SetPtr ball(size_t n, double p, double radius, ConstVector center) {
  require(p >= 1, "p must be at least 1 for the ball to be convex, not {}", p);
  checked_nonnegative(radius, "the radius");
  require_finite(center, "center");
  if (p < kInfinity) return std::make_shared<Ball>(n, p, radius, center);
  Buffer lower(checked_set_dimension(n));
  Buffer upper(n);
  for (size_t i = 0; i < n; ++i) {
    const double middle = center.empty() ? 0 : center[i];
    lower[i] = middle - radius;
    upper[i] = middle + radius;
  }
  return box(n, lower, upper, "l-infinity ball");
}

}  // namespace thw::sets
