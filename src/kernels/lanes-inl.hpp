// Loop shapes shared by the kernels. Highway includes this file once per target, hence the toggled guard.
#if defined(THALWEG_KERNELS_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef THALWEG_KERNELS_LANES_INL
#undef THALWEG_KERNELS_LANES_INL
#else
#define THALWEG_KERNELS_LANES_INL
#endif

#include <hwy/highway.h>

#include "base/types.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::CappedTag<double, 8>;
using Single = hn::CappedTag<double, 1>;
using Pack = hn::Vec<Wide>;
inline constexpr size_t kLanes = hn::MaxLanes(Wide());

HWY_INLINE double lane_sum(Pack pack) { return hn::GetLane(hn::SumOfLanes(Wide(), pack)); }

// Calls body(tag, i) for whole packs, then for the remaining entries one at a time.
template <class Body>
HWY_INLINE void for_lanes(size_t n, const Body& body) {
  size_t i = 0;
  for (; i + kLanes <= n; i += kLanes) body(Wide(), i);
  for (; i < n; ++i) body(Single(), i);
}

// The sum built by `sum = add_term(tag, i, sum)`, in four chains that hide the latency of an addition.
template <class AddTerm>
HWY_INLINE double sum_lanes(size_t n, const AddTerm& add_term) {
  const Wide wide;
  Pack first = hn::Zero(wide);
  size_t i = 0;
  if (n >= 4 * kLanes) {
    Pack second = first;
    Pack third = first;
    Pack fourth = first;
    for (; i + 4 * kLanes <= n; i += 4 * kLanes) {
      first = add_term(wide, i, first);
      second = add_term(wide, i + kLanes, second);
      third = add_term(wide, i + 2 * kLanes, third);
      fourth = add_term(wide, i + 3 * kLanes, fourth);
    }
    first = hn::Add(hn::Add(first, second), hn::Add(third, fourth));
  }
  for (; i + kLanes <= n; i += kLanes) first = add_term(wide, i, first);
  auto rest = hn::Zero(Single());
  for (; i < n; ++i) rest = add_term(Single(), i, rest);
  return lane_sum(first) + hn::GetLane(rest);
}

// The sum built by `sum = add_term(sum, k)` over k, k + kWay, ... up to `end`, in two chains. The last terms are added
// last, so that a triangular solve does not wait for the unknowns it has just found.
template <int64_t kWay, class Sum, class AddTerm>
HWY_INLINE Sum sum_entries(Sum sum, int64_t k, int64_t end, const AddTerm& add_term) {
  if ((end - k) * kWay >= 4) {
    Sum other{};
    for (; (end - k) * kWay >= 4; k += 4 * kWay) {
      other = add_term(add_term(other, k), k + 2 * kWay);
      sum = add_term(add_term(sum, k + kWay), k + 3 * kWay);
    }
    sum += other;
  }
  if (k == end) return sum;
  sum = add_term(sum, k);
  if (k + kWay == end) return sum;
  sum = add_term(sum, k + kWay);
  return k + 2 * kWay == end ? sum : add_term(sum, k + 2 * kWay);
}

// The largest term(tag, i), all being nonnegative; NaN if an entry of `checked` is not finite. A maximum drops
// NaN on some targets, so the check is the sum of 0 * entry.
template <class Term>
HWY_INLINE double max_lanes(size_t n, const double* checked, const Term& term) {
  const Wide wide;
  const Pack zero = hn::Zero(wide);
  Pack largest = zero;
  Pack poison = zero;
  size_t i = 0;
  for (; i + 2 * kLanes <= n; i += 2 * kLanes) {
    largest = hn::Max(largest, hn::Max(term(wide, i), term(wide, i + kLanes)));
    const Pack first = hn::Mul(hn::LoadU(wide, checked + i), zero);
    poison = hn::Add(poison, hn::MulAdd(hn::LoadU(wide, checked + i + kLanes), zero, first));
  }
  double result = hn::GetLane(hn::MaxOfLanes(wide, largest));
  double check = lane_sum(poison);
  for (; i < n; ++i) {
    const double value = hn::GetLane(term(Single(), i));
    result = value > result ? value : result;
    check += 0 * checked[i];
  }
  return result + check;
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
