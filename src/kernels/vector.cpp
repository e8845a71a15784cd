#include "kernels/vector.hpp"

#include <cmath>

#define HWY_TARGET_INCLUDE "kernels/vector.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

double dot(size_t n, const double* a, const double* b) {
  return sum_lanes(n, [=](auto d, size_t i, auto sum)
                          HWY_ATTR { return hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), sum); });
}

double sum(size_t n, const double* a) {
  return sum_lanes(n, [=](auto d, size_t i, auto total) HWY_ATTR { return hn::Add(hn::LoadU(d, a + i), total); });
}

double max_norm(size_t n, const double* a) {
  return max_lanes(n, a, [=](auto d, size_t i) HWY_ATTR { return hn::Abs(hn::LoadU(d, a + i)); });
}

void fill(size_t n, double value, double* out) {
  for_lanes(n, [=](auto d, size_t i) HWY_ATTR { hn::StoreU(hn::Set(d, value), d, out + i); });
}

void scale(size_t n, double alpha, const double* x, double* out) {
  for_lanes(
      n, [=](auto d, size_t i) HWY_ATTR { hn::StoreU(hn::Mul(hn::Set(d, alpha), hn::LoadU(d, x + i)), d, out + i); });
}

void add_scaled(size_t n, const double* x, double alpha, const double* y, double* out) {
  for_lanes(n, [=](auto d, size_t i) HWY_ATTR {
    hn::StoreU(hn::MulAdd(hn::Set(d, alpha), hn::LoadU(d, y + i), hn::LoadU(d, x + i)), d, out + i);
  });
}

void combine(size_t n, double alpha, const double* x, double beta, const double* y, double* out) {
  for_lanes(n, [=](auto d, size_t i) HWY_ATTR {
    const auto first = hn::Mul(hn::Set(d, alpha), hn::LoadU(d, x + i));
    hn::StoreU(hn::MulAdd(hn::Set(d, beta), hn::LoadU(d, y + i), first), d, out + i);
  });
}

void multiply(size_t n, const double* a, const double* b, double* out) {
  for_lanes(
      n, [=](auto d, size_t i) HWY_ATTR { hn::StoreU(hn::Mul(hn::LoadU(d, a + i), hn::LoadU(d, b + i)), d, out + i); });
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(const char* simd_target(), target_name)
THW_DISPATCH(double dot(ConstVector a, ConstVector b), dot, a.size(), a.data(), b.data())
THW_DISPATCH(double sum(ConstVector a), sum, a.size(), a.data())
THW_DISPATCH(double long_max_norm(ConstVector a), max_norm, a.size(), a.data())
THW_DISPATCH(void fill(double value, Vector out), fill, out.size(), value, out.data())
THW_DISPATCH(void long_scale(double alpha, ConstVector x, Vector out), scale, out.size(), alpha, x.data(), out.data())
THW_DISPATCH(void add_scaled(ConstVector x, double alpha, ConstVector y, Vector out), add_scaled, out.size(), x.data(),
             alpha, y.data(), out.data())
THW_DISPATCH(void combine(double alpha, ConstVector x, double beta, ConstVector y, Vector out), combine, out.size(),
             alpha, x.data(), beta, y.data(), out.data())
THW_DISPATCH(void long_multiply(ConstVector a, ConstVector b, Vector out), multiply, out.size(), a.data(), b.data(),
             out.data())

double norm(ConstVector a) {
  const double squares = dot(a, a);
  // The plain sum of squares is used unless it has overflowed or is small enough for underflow to have cost digits.
  if (squares > 1e-280 && squares < kInfinity) return std::sqrt(squares);
  const double largest = max_norm(a);
  if (!(largest > 0)) return largest;
  double scaled_squares = 0;
  for (const double entry : a) scaled_squares += (entry / largest) * (entry / largest);
  return largest * std::sqrt(scaled_squares);
}

}  // namespace thw::kernels
#endif
