#include "kernels/krylov.hpp"

#include <cstring>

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

// Returns a - b c, as a fused operation where the target has one.
HWY_INLINE double minus_product(double a, double b, double c) {
  const Single d;
  return hn::GetLane(hn::NegMulAdd(hn::Set(d, b), hn::Set(d, c), hn::Set(d, a)));
}

// Returns `from` minus the products of the entries k, k + kStride, ... up to `end` with y.
template <int64_t kStride>
HWY_INLINE double eliminate(double from, const SparseLines& lines, int64_t k, int64_t end, const double* y) {
  return sum_entries<kStride>(from, k, end, [&](double sum, int64_t at) HWY_ATTR {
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

// Highway has no vector of two lanes on its scalar target.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

HWY_INLINE Pair pair_at(const double* pairs, int64_t i) {
  Pair pair;
  std::memcpy(&pair, pairs + 2 * i, sizeof pair);
  return pair;
}

HWY_INLINE void set_pair(double* pairs, int64_t i, Pair pair) { std::memcpy(pairs + 2 * i, &pair, sizeof pair); }

// Returns the sum of the products of the entries k, k + kStride, ... up to `end` with their unknowns.
template <int64_t kStride>
HWY_INLINE Pair dot_pairs(const SparseLines& lines, int64_t k, int64_t end, const double* unknowns) {
  return sum_entries<kStride>(Pair{}, k, end, [&](Pair sum, int64_t at) HWY_ATTR {
    return sum + pair_at(lines.values, at) * pair_at(unknowns, lines.indices[at]);
  });
}

double backward_pairs(const SweepOperands& operands, double beta) {
  const auto [lower, upper, inverse_pivots, diagonal, unknowns, upper_product] = operands;
  const auto [rows, adjacent] = upper;
  double z = 0;
  double p = 0;
  double curvature = 0;
  for (auto i = static_cast<int64_t>(rows.count); i-- > 0;) {
    const Pair sums = dot_pairs<-1>(rows, rows.starts[i + 1] - 1, rows.starts[i] - 1, unknowns);
    const double off_diagonal = sums[1] + adjacent[2 * i + 1] * p;
    z = (inverse_pivots[i] * unknowns[2 * i] - sums[0]) - adjacent[2 * i] * z;
    p = z + beta * unknowns[2 * i + 1];
    set_pair(unknowns, i, Pair{z, p});
    const double product = off_diagonal + diagonal[i] * p;
    upper_product[i] = product;
    curvature += p * (product + off_diagonal);
  }
  return curvature;
}

ResidualSquares forward_pairs(const SweepOperands& operands, double alpha, double* x, double* r) {
  const auto [lower, upper, inverse_pivots, diagonal, unknowns, upper_product] = operands;
  const auto [rows, adjacent] = lower;
  double y = 0;
  double p = 0;
  double plain = 0;
  double weighted = 0;
  for (int64_t i = 0; i < static_cast<int64_t>(rows.count); ++i) {
    const Pair sums = dot_pairs<1>(rows, rows.starts[i], rows.starts[i + 1], unknowns);
    const double residual = r[i] - alpha * ((upper_product[i] + adjacent[2 * i + 1] * p) + sums[1]);
    y = (residual - sums[0]) - adjacent[2 * i] * y;
    p = unknowns[2 * i + 1];
    set_pair(unknowns, i, Pair{y, p});
    r[i] = residual;
    x[i] += alpha * p;
    plain += residual * residual;
    weighted += inverse_pivots[i] * y * y;
  }
  return {plain, weighted};
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(double advance(double alpha, ConstVector p, ConstVector q, Vector x, Vector r), advance, x.size(), alpha,
             p.data(), q.data(), x.data(), r.data())
THW_DISPATCH(double weigh(ConstVector w, ConstVector r, Vector z), weigh, z.size(), w.data(), r.data(), z.data())
THW_DISPATCH(void substitute_forward(const UnitTriangle& lower, const double* r, double* y), forward, lower, r, y)
THW_DISPATCH(double substitute_backward(const UnitTriangle& upper, const double* w, double* y), backward, upper, w, y)
THW_DISPATCH(double sweep_backward(const SweepOperands& operands, double beta), backward_pairs, operands, beta)
THW_DISPATCH(ResidualSquares sweep_forward(const SweepOperands& operands, double alpha, double* x, double* r),
             forward_pairs, operands, alpha, x, r)

}  // namespace thw::kernels
#endif
