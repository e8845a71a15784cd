#include "kernels/krylov.hpp"

#define HWY_TARGET_INCLUDE "kernels/krylov.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

double advance(size_t n, double alpha, const double* p, const double* q, double* x, double* r) {
  return sum_lanes(n, [=](auto d, size_t i, auto sum) HWY_ATTR {
    const auto step = hn::Set(d, alpha);
    const auto residual = hn::NegMulAdd(step, hn::LoadU(d, q + i), hn::LoadU(d, r + i));
    hn::StoreU(hn::MulAdd(step, hn::LoadU(d, p + i), hn::LoadU(d, x + i)), d, x + i);
    hn::StoreU(residual, d, r + i);
    return hn::MulAdd(residual, residual, sum);
  });
}

double weigh(size_t n, const double* weights, const double* r, double* z) {
  return sum_lanes(n, [=](auto d, size_t i, auto sum) HWY_ATTR {
    const auto entry = hn::LoadU(d, r + i);
    const auto weighted = hn::Mul(hn::LoadU(d, weights + i), entry);
    hn::StoreU(weighted, d, z + i);
    return hn::MulAdd(entry, weighted, sum);
  });
}

// a - b c, fused where the target can.
HWY_INLINE double minus_product(double a, double b, double c) {
  const Single d;
  return hn::GetLane(hn::NegMulAdd(hn::Set(d, b), hn::Set(d, c), hn::Set(d, a)));
}

// `from` less the products of the entries k, k + kWay, ... up to `end` with y.
template <int64_t kWay>
HWY_INLINE double eliminate(double from, const SparseLines& lines, int64_t k, int64_t end, const double* y) {
  return sum_entries<kWay>(from, k, end, [&](double sum, int64_t at) HWY_ATTR {
    return minus_product(sum, lines.values[at], y[lines.indices[at]]);
  });
}

void forward(const UnitTriangle& lower, const double* r, double* y) {
  const auto [rows, adjacent] = lower;
  double last = 0;
  for (size_t i = 0; i < rows.count; ++i) {
    last = minus_product(eliminate<1>(r[i], rows, rows.starts[i], rows.starts[i + 1], y), adjacent[i], last);
    y[i] = last;
  }
}

double backward(const UnitTriangle& upper, const double* weights, double* y) {
  const auto [rows, adjacent] = upper;
  double last = 0;
  double sum = 0;
  for (size_t i = rows.count; i-- > 0;) {
    const double weighted = weights[i] * y[i];
    sum += weighted * y[i];
    last =
        minus_product(eliminate<-1>(weighted, rows, rows.starts[i + 1] - 1, rows.starts[i] - 1, y), adjacent[i], last);
    y[i] = last;
  }
  return sum;
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

HWY_EXPORT(advance);
double advance(double alpha, ConstVector p, ConstVector q, Vector x, Vector r) {
  return HWY_DYNAMIC_DISPATCH(advance)(x.size(), alpha, p.data(), q.data(), x.data(), r.data());
}

HWY_EXPORT(weigh);
double weigh(ConstVector weights, ConstVector r, Vector z) {
  return HWY_DYNAMIC_DISPATCH(weigh)(z.size(), weights.data(), r.data(), z.data());
}

HWY_EXPORT(forward);
void substitute_forward(const UnitTriangle& lower, const double* r, double* y) {
  HWY_DYNAMIC_DISPATCH(forward)(lower, r, y);
}

HWY_EXPORT(backward);
double substitute_backward(const UnitTriangle& upper, const double* weights, double* y) {
  return HWY_DYNAMIC_DISPATCH(backward)(upper, weights, y);
}

}  // namespace thw::kernels
#endif
