#include "methods/interior/cones/barrier.hpp"

#include <algorithm>
#include <cmath>

namespace thw::interior {
namespace {

// Newton's method for a conjugate point ends after this many steps, or after a relative step this small, which squares
// to rounding error.
constexpr int kMaxConjugateSteps = 50;
constexpr double kConjugateTolerance = 1e-9;

// The margin is positive inside the dual cone, provided that the entries of s have the right signs.
double dual_margin(double a, const Triple& s) {
  if (a == 0) return 1 - s[1] / s[2] + std::log(-s[0] / s[2]);
  return 2 * (a * std::log(s[0] / a) + (1 - a) * std::log(s[1] / (1 - a)) - std::log(std::abs(s[2])));
}

// With y = -1 / (z1 s2) the conditions reduce to y + log(1 + y) = margin, which Newton's method solves.
Triple exponential_conjugate(const Triple& s) {
  const double margin = dual_margin(0, s);
  double y = margin / 2;
  for (int k = 0; k < kMaxConjugateSteps; ++k) {
    const double step = (margin - y - std::log1p(y)) * (1 + y) / (2 + y);
    y += step;
    if (!(std::abs(step) > kConjugateTolerance * y)) break;
  }
  const double z0 = (1 + 1 / y) / s[0];
  const double z1 = -1 / (y * s[2]);
  return {z0, z1, z1 * std::log(z0 / z1) + 1 / s[2]};
}

// With u = psi / z2^2 the conditions reduce to 2a log(1 + p u) + (2-2a) log(1 + q u) - log(1 + u) = margin, which
// Newton's method solves in log u. The left side is near 2u for a small u, and near log u for a large one.
Triple power_conjugate(double a, const Triple& s) {
  const double margin = std::min(dual_margin(a, s), 200.0);
  const double p = (1 + a) / (2 * a);
  const double q = (2 - a) / (2 - 2 * a);
  double u = std::expm1(margin) / 2;
  for (int k = 0; k < kMaxConjugateSteps; ++k) {
    const double value = 2 * a * std::log1p(p * u) + (2 - 2 * a) * std::log1p(q * u) - std::log1p(u);
    const double slope = u * ((1 + a) / (1 + p * u) + (2 - a) / (1 + q * u) - 1 / (1 + u));
    const double step = std::clamp((margin - value) / slope, -2.0, 2.0);
    u *= std::exp(step);
    if (!(std::abs(step) > kConjugateTolerance)) break;
  }
  const double z0 = (2 * a / u + 1 + a) / s[0];
  const double z1 = ((2 - 2 * a) / u + 2 - a) / s[1];
  return {z0, z1, -s[2] / 2 * std::pow(z0, 2 * a) * std::pow(z1, 2 - 2 * a) / (1 + 1 / u)};
}

}  // namespace

bool is_inside_cone(double exponent, const Triple& z) {
  if (!(z[0] > 0 && z[1] > 0)) return false;
  if (exponent == 0) return z[1] * std::log(z[0] / z[1]) > z[2];
  return std::pow(z[0] / z[1], exponent) * z[1] > std::abs(z[2]);
}

bool is_inside_dual_cone(double exponent, const Triple& s) {
  return s[0] > 0 && (exponent == 0 ? s[2] < 0 : s[1] > 0) && dual_margin(exponent, s) > 0;
}

Triple cone_centre(double exponent) {
  if (exponent == 0) return {1.290927709856958, 0.8051020015847954, -0.8278383990656786};
  return {std::sqrt(1 + exponent), std::sqrt(2 - exponent), 0};
}

Triple conjugate_point(double exponent, const Triple& s) {
  return exponent == 0 ? exponential_conjugate(s) : power_conjugate(exponent, s);
}

Barrier::Barrier(double exponent, const Triple& z) : inverses_{1 / z[0], 1 / z[1]} {
  const auto [i0, i1] = inverses_;
  if (exponent == 0) {
    const double log = std::log(z[0] / z[1]);
    const double over = 1 / (z[1] * log - z[2]);
    weights_ = {1, 1};
    first_ = {over * z[1] * i0, over * (log - 1), -over};
    second_ = {-over * z[1] * i0 * i0, over * i0, -over * i1, 0};
    third_ = {2 * over * z[1] * i0 * i0 * i0, -over * i0 * i0, 0, over * i1 * i1};
    return;
  }
  const double p = 2 * exponent;
  const double q = 2 - p;
  const double mean = std::pow(z[0] / z[1], exponent) * z[1];
  const double over = 1 / ((mean - z[2]) * (mean + z[2]));
  const double top = mean * mean * over;
  weights_ = {1 - exponent, exponent};
  first_ = {p * top * i0, q * top * i1, -2 * z[2] * over};
  second_ = {(p - 1) * first_[0] * i0, q * first_[0] * i1, (q - 1) * first_[1] * i1, -2 * over};
  third_ = {(p - 2) * second_[0] * i0, q * second_[0] * i1, p * second_[2] * i0, (q - 2) * second_[2] * i1};
}

Triple Barrier::negative_gradient() const {
  return {first_[0] + weights_[0] * inverses_[0], first_[1] + weights_[1] * inverses_[1], first_[2]};
}

Triple Barrier::psi_hessian_times(const Triple& u) const {
  return {second_[0] * u[0] + second_[1] * u[1], second_[1] * u[0] + second_[2] * u[1], second_[3] * u[2]};
}

Triple Barrier::hessian_times(const Triple& u) const {
  Triple result = add_scaled(add_scaled({}, dot(first_, u), first_), -1, psi_hessian_times(u));
  for (size_t i = 0; i < 2; ++i) result[i] += weights_[i] * inverses_[i] * inverses_[i] * u[i];
  return result;
}

// The last coordinate is eliminated by formula, which cancels the terms of order 1 / psi^2 exactly.
Triple Barrier::solve_hessian(const Triple& r) const {
  const Triple& g = first_;
  const double corner = g[2] * g[2] - second_[3];
  const double left = -second_[3] / corner;
  const double a = left * g[0] * g[0] - second_[0] + weights_[0] * inverses_[0] * inverses_[0];
  const double b = left * g[0] * g[1] - second_[1];
  const double c = left * g[1] * g[1] - second_[2] + weights_[1] * inverses_[1] * inverses_[1];
  const double r0 = r[0] - g[0] * g[2] / corner * r[2];
  const double r1 = r[1] - g[1] * g[2] / corner * r[2];
  const double u1 = (r1 - b / a * r0) / std::max(c - b / a * b, 1e-16 * c);
  const double u0 = (r0 - b * u1) / a;
  return {u0, u1, (r[2] - g[2] * (g[0] * u0 + g[1] * u1)) / corner};
}

Triple Barrier::third_derivative(const Triple& u, const Triple& v) const {
  const double gu = dot(first_, u);
  const double gv = dot(first_, v);
  const Triple hessian_v = psi_hessian_times(v);
  Triple result = add_scaled(add_scaled(add_scaled({}, dot(u, hessian_v) - 2 * gu * gv, first_), gu, hessian_v), gv,
                             psi_hessian_times(u));
  const double mixed = u[0] * v[1] + u[1] * v[0];
  for (size_t i = 0; i < 2; ++i) {
    result[i] -= third_[i] * u[0] * v[0] + third_[i + 1] * mixed + third_[i + 2] * u[1] * v[1];
    result[i] -= 2 * weights_[i] * inverses_[i] * inverses_[i] * inverses_[i] * u[i] * v[i];
  }
  return result;
}

}  // namespace thw::interior
