#include "kernels/finite_differences.hpp"

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw::kernels {
namespace {

// When neither side of a point is inside the domain, the step shrinks by this factor, for this many attempts.
constexpr double kDomainBacktrack = 1.0 / 64;
constexpr int kDomainAttempts = 5;

// The values are subtracted before they are scaled, because the difference of two close numbers is exact.
void write_quotient(ConstVector ahead, ConstVector behind, double distance, Vector out) {
  add_scaled(ahead, -1, behind, out);
  scale(1 / distance, out, out);
}

}  // namespace

bool directional_difference(FunctionRef<ConstVector(double t)> f, double from, double to, Vector out) {
  const ConstVector ahead = f(to);
  const ConstVector behind = ahead.empty() ? ahead : f(from);
  if (behind.empty()) return false;
  write_quotient(ahead, behind, to - from, out);
  return true;
}

bool central_difference(FunctionRef<bool(double t, Vector values)> f, double step, Vector ahead, Vector behind,
                        Vector out) {
  if (!f(step, ahead) || !f(-step, behind)) return false;
  write_quotient(ahead, behind, 2 * step, out);
  return true;
}

CoordinateStencil::CoordinateStencil(VectorFunction f, BoxView box, ConstVector x, ConstVector values)
    : f_(f), box_(box), x_(x), values_(values), moved_(x) {
  THW_INVARIANT(box.lower.empty() || box.lower.size() == x.size());
  for (Neighbour& neighbour : neighbours_) neighbour.values = Buffer(values.size());
}

void CoordinateStencil::evaluate(size_t k, size_t j, double offset) {
  moved_[j] = box_.lower.empty() ? x_[j] + offset : std::clamp(x_[j] + offset, box_.lower[j], box_.upper[j]);
  const bool is_inside = offset != 0 && moved_[j] != x_[j] && f_(moved_, neighbours_[k].values);
  neighbours_[k].requested_offset = offset;
  neighbours_[k].offset = is_inside ? moved_[j] - x_[j] : 0;
  moved_[j] = x_[j];
}

bool CoordinateStencil::secant(size_t j, double ahead, double behind) {
  evaluate(0, j, ahead);
  evaluate(1, j, behind);
  if (offset(0) == offset(1)) return false;
  is_parabola_ = false;
  weight_a_ = 1 / (offset(0) - offset(1));
  weight_b_ = -weight_a_;
  return true;
}

bool CoordinateStencil::first_order(size_t j, double step) {
  if (distance_to_bound(j, 1) < std::min(step, distance_to_bound(j, -1))) step = -step;
  for (int attempt = 0; attempt < kDomainAttempts; ++attempt, step *= kDomainBacktrack) {
    if (secant(j, step, 0) || secant(j, -step, 0)) return true;
  }
  return false;
}

bool CoordinateStencil::fit_parabola() {
  const double a = offset(0);
  const double b = offset(1);
  if (a == 0 || b == 0 || a == b) return false;
  is_parabola_ = true;
  weight_a_ = b / (b - a) / a;
  weight_b_ = a / (a - b) / b;
  return true;
}

bool CoordinateStencil::second_order(size_t j, double& step) {
  const double sign = distance_to_bound(j, 1) >= distance_to_bound(j, -1) ? 1 : -1;
  if (distance_to_bound(j, -sign) < step) step = std::min(step, distance_to_bound(j, sign) / 2);
  for (int attempt = 0; attempt < kDomainAttempts; ++attempt, step *= kDomainBacktrack) {
    evaluate(0, j, sign * step);
    evaluate(1, j, distance_to_bound(j, -sign) >= step ? -sign * step : 0);
    if (offset(0) == 0) std::swap(neighbours_[0], neighbours_[1]);
    if (offset(1) == 0) evaluate(1, j, 2 * offset(0));
    if (fit_parabola()) return true;
  }
  return false;
}

bool CoordinateStencil::halve(size_t j) {
  THW_INVARIANT(is_parabola_);
  for (size_t k = 0; k < neighbours_.size(); ++k) evaluate(k, j, neighbours_[k].requested_offset / 2);
  return fit_parabola();
}

void CoordinateStencil::write_slopes(Vector out) const {
  THW_INVARIANT(out.size() == values_.size() && offset(0) != offset(1));
  if (!is_parabola_) return write_quotient(values_at(0), values_at(1), offset(0) - offset(1), out);
  for (size_t i = 0; i < out.size(); ++i) out[i] = weight_a_ * change(0, i) + weight_b_ * change(1, i);
}

}  // namespace thw::kernels
