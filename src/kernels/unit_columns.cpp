#include "kernels/unit_columns.hpp"

#include <cmath>

#define HWY_TARGET_INCLUDE "kernels/unit_columns.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

bool normalize_steps(size_t length, size_t count, const double* x, double step, const double* v, double* out,
                     double* factors) {
  for (size_t j = 0; j < count; ++j, x += length, v += length, out += length) {
    const double squares = sum_lanes(length, [=](auto d, size_t i, auto sum) HWY_ATTR {
      const auto entry = hn::MulAdd(hn::Set(d, step), hn::LoadU(d, v + i), hn::LoadU(d, x + i));
      hn::StoreU(entry, d, out + i);
      return hn::MulAdd(entry, entry, sum);
    });
    if (!std::isnormal(squares)) return false;
    const double factor = factors[j] = 1 / std::sqrt(squares);
    for_lanes(length, [=](auto d, size_t i)
                          HWY_ATTR { hn::StoreU(hn::Mul(hn::Set(d, factor), hn::LoadU(d, out + i)), d, out + i); });
  }
  return true;
}

void reject(size_t length, size_t count, const double* x, const double* v, double* out, double* overlaps) {
  for (size_t j = 0; j < count; ++j, x += length, v += length, out += length) {
    const double overlap = sum_lanes(length, [=](auto d, size_t i, auto sum) HWY_ATTR {
      return hn::MulAdd(hn::LoadU(d, x + i), hn::LoadU(d, v + i), sum);
    });
    if (overlaps != nullptr) overlaps[j] = overlap;
    for_lanes(length, [=](auto d, size_t i) HWY_ATTR {
      hn::StoreU(hn::NegMulAdd(hn::Set(d, overlap), hn::LoadU(d, x + i), hn::LoadU(d, v + i)), d, out + i);
    });
  }
}

void scale_each(size_t length, size_t count, const double* factors, const double* v, bool subtract, double* out) {
  for (size_t j = 0; j < count; ++j, v += length, out += length) {
    const double factor = factors[j];
    for_lanes(length, [=](auto d, size_t i) HWY_ATTR {
      const auto term = hn::Mul(hn::Set(d, factor), hn::LoadU(d, v + i));
      hn::StoreU(subtract ? hn::Sub(hn::LoadU(d, out + i), term) : term, d, out + i);
    });
  }
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(bool step_and_normalize(size_t length, ConstVector x, double step, ConstVector v, Vector out,
                                     Vector factors),
             normalize_steps, length, factors.size(), x.data(), step, v.data(), out.data(), factors.data())
THW_DISPATCH(void reject_columns(size_t length, ConstVector x, ConstVector v, Vector out, Vector overlaps), reject,
             length, x.size() / length, x.data(), v.data(), out.data(), overlaps.data())
THW_DISPATCH(void scale_columns(size_t length, ConstVector factors, ConstVector v, Vector out), scale_each, length,
             factors.size(), factors.data(), v.data(), false, out.data())

void subtract_scaled_columns(size_t length, ConstVector factors, ConstVector v, Vector out) {
  HWY_DYNAMIC_DISPATCH(scale_each)(length, factors.size(), factors.data(), v.data(), true, out.data());
}

}  // namespace thw::kernels
#endif
