#include "kernels/cg_sweeps.hpp"

#include <cstring>

#define HWY_TARGET_INCLUDE "kernels/cg_sweeps.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

// Highway has no vector of two lanes on its scalar target.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

HWY_INLINE Pair pair_at(const double* pairs, int64_t i) {
  Pair pair;
  std::memcpy(&pair, pairs + 2 * i, sizeof pair);
  return pair;
}

HWY_INLINE void set_pair(double* pairs, int64_t i, Pair pair) { std::memcpy(pairs + 2 * i, &pair, sizeof pair); }

// The products of the entries k, k + kWay, ... up to `end` with their unknowns.
template <int64_t kWay>
HWY_INLINE Pair dot_pairs(const SparseLines& lines, int64_t k, int64_t end, const double* unknowns) {
  return sum_entries<kWay>(Pair{}, k, end, [&](Pair sum, int64_t at) HWY_ATTR {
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
    const double beside = sums[1] + adjacent[2 * i + 1] * p;
    z = (inverse_pivots[i] * unknowns[2 * i] - sums[0]) - adjacent[2 * i] * z;
    p = z + beta * unknowns[2 * i + 1];
    set_pair(unknowns, i, Pair{z, p});
    const double product = beside + diagonal[i] * p;
    upper_product[i] = product;
    curvature += p * (product + beside);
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

HWY_EXPORT(backward_pairs);
double sweep_backward(const SweepOperands& operands, double beta) {
  return HWY_DYNAMIC_DISPATCH(backward_pairs)(operands, beta);
}

HWY_EXPORT(forward_pairs);
ResidualSquares sweep_forward(const SweepOperands& operands, double alpha, double* x, double* r) {
  return HWY_DYNAMIC_DISPATCH(forward_pairs)(operands, alpha, x, r);
}

}  // namespace thw::kernels
#endif
