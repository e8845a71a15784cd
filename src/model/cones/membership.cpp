#include "model/cones/membership.hpp"

#include <array>
#include <cmath>

#include "kernels/vector.hpp"

namespace thw {
namespace {

// The range of log e is 36 long, so 9 bisections find e within 7%, and 6 find it within a factor of 2. The semidefinite
// cone gets fewer, because each costs a Cholesky factorization.
constexpr int kConeBisections = 9;
constexpr int kSemidefiniteBisections = 6;

using enum ConeKind;
using Triple = std::array<double, 3>;

// Returns about the smallest e in [0, 1] for which reaches(e) holds, or infinity. It bisects log e between epsilon and
// 1.
template <class Reaches>
double smallest_perturbation(int halvings, const Reaches& reaches) {
  if (reaches(0)) return 0;
  double low = kEpsilon;
  double high = 1;
  for (int k = 0; k < halvings; ++k) {
    const double middle = std::sqrt(low * high);
    (reaches(middle) ? high : low) = middle;
  }
  return high < 1 || reaches(1) ? high : kInfinity;
}

// Returns whether the box with these half-widths around u intersects the exponential cone.
bool intersects_exponential(Triple u, Triple half_widths) {
  const double top = u[0] + half_widths[0];
  const double exponent = u[2] - half_widths[2];
  if (top < 0 || u[1] + half_widths[1] < 0) return false;
  // y exp(exponent / y) is least at y = exponent.
  const double y = std::clamp(exponent, std::max(0.0, u[1] - half_widths[1]), u[1] + half_widths[1]);
  return y > 0 ? y * std::log(top / y) >= exponent : exponent <= 0;
}

bool intersects_power(double a, Triple u, Triple half_widths) {
  const double first = u[0] + half_widths[0];
  const double second = u[1] + half_widths[1];
  if (first < 0 || second < 0) return false;
  const double mean = a == 0.5 ? std::sqrt(first * second) : std::pow(first, a) * std::pow(second, 1 - a);
  return mean >= std::abs(u[2]) - half_widths[2];
}

// Returns the norm of u after each entry has moved toward 0 by up to fraction * sizes_i.
double shrunk_norm(ConeKind kind, ConstVector u, ConstVector sizes, double fraction) {
  double norm = 0;
  for (size_t i = 0; i < u.size(); ++i) {
    const double left = std::max(0.0, std::abs(u[i]) - fraction * sizes[i]);
    norm = kind == kMaxNorm ? std::max(norm, left) : norm + (kind == kOneNorm ? left : left * left);
  }
  return kind == kMaxNorm || kind == kOneNorm ? norm : std::sqrt(norm);
}

bool intersects(ConeKind kind, double a, ConstVector u, ConstVector sizes, double e) {
  switch (kind) {
    case kSecondOrder:
    case kOneNorm:
    case kMaxNorm:
      return u[0] + e * sizes[0] >= shrunk_norm(kind, u.subspan(1), sizes.subspan(1), e);
    case kRotated:
      return intersects_power(0.5, {2 * u[0], u[1], shrunk_norm(kind, u.subspan(2), sizes.subspan(2), e)},
                              {2 * e * sizes[0], e * sizes[1], 0});
    case kExponential:
      return intersects_exponential({u[0], u[1], u[2]}, {e * sizes[0], e * sizes[1], e * sizes[2]});
    case kDualExponential:
      return intersects_exponential({std::exp(1) * u[0], -u[2], -u[1]},
                                    {std::exp(1) * e * sizes[0], e * sizes[2], e * sizes[1]});
    case kPower:
      return intersects_power(a, {u[0], u[1], u[2]}, {e * sizes[0], e * sizes[1], e * sizes[2]});
    case kDualPower:
      return intersects_power(a, {u[0] / a, u[1] / (1 - a), u[2]},
                              {e * sizes[0] / a, e * sizes[1] / (1 - a), e * sizes[2]});
  }
  return false;
}

}  // namespace

ConeKind dual_of(ConeKind kind) {
  constexpr std::array kDuals{kSecondOrder, kRotated, kDualExponential, kExponential,
                              kDualPower,   kPower,   kMaxNorm,         kOneNorm};
  return kDuals[static_cast<size_t>(kind)];
}

double relative_cone_distance(ConeKind kind, double exponent, ConstVector u, ConstVector sizes) {
  if (!std::isfinite(kernels::max_norm(u) + kernels::max_norm(sizes))) return kInfinity;
  return smallest_perturbation(kConeBisections,
                               [&](double fraction) { return intersects(kind, exponent, u, sizes, fraction); });
}

double relative_semidefinite_distance(UpperTriangle a, ConstVector sizes) {
  std::vector<double> diagonal(a.order);
  for (size_t i = 0; i < a.order; ++i) diagonal[i] = sizes[i] == 0 ? 1 : a.at(i, i);
  mirror(a);
  return smallest_perturbation(kSemidefiniteBisections, [&](double fraction) {
    for (size_t j = 0; j < a.order; ++j) {
      for (size_t i = 0; i < j; ++i) a.at(i, j) = a.at(j, i);
      a.at(j, j) = diagonal[j] + fraction * sizes[j];
    }
    return factor_cholesky(a) == a.order;
  });
}

}  // namespace thw
