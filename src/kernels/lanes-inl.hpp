// These loop templates are shared by the kernels. Highway includes this file once for each target, which is why its
// guard toggles.
#if defined(THALWEG_KERNELS_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef THALWEG_KERNELS_LANES_INL
#undef THALWEG_KERNELS_LANES_INL
#else
#define THALWEG_KERNELS_LANES_INL
#endif

#include <hwy/highway.h>

#include "base/types.hpp"
#include "kernels/dispatch.hpp"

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

// Returns the sum that `sum = add_term(tag, i, sum)` builds, in four independent chains that hide the latency of an
// addition.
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

// Returns the sum that `sum = add_term(sum, k)` builds over k, k + kStride, ... up to `end`, in two chains. The last
// terms are added last, so that a triangular solve does not wait for the unknowns that it has just found.
template <int64_t kStride, class Sum, class AddTerm>
HWY_INLINE Sum sum_entries(Sum sum, int64_t k, int64_t end, const AddTerm& add_term) {
  if ((end - k) * kStride >= 4) {
    Sum other{};
    for (; (end - k) * kStride >= 4; k += 4 * kStride) {
      other = add_term(add_term(other, k), k + 2 * kStride);
      sum = add_term(add_term(sum, k + kStride), k + 3 * kStride);
    }
    sum += other;
  }
  if (k == end) return sum;
  sum = add_term(sum, k);
  if (k + kStride == end) return sum;
  sum = add_term(sum, k + kStride);
  return k + 2 * kStride == end ? sum : add_term(sum, k + 2 * kStride);
}

// Returns the largest term(tag, i), all of which are nonnegative, or NaN if an entry of `checked` is not finite. A
// maximum drops NaN on some targets, so the check is the sum of 0 * entry.
template <class Term>
HWY_INLINE double max_lanes(size_t n, const double* checked, const Term& term) {
  const Wide wide;
  const Pack zero = hn::Zero(wide);
  Pack largest = zero;
  Pack nan_check = zero;
  size_t i = 0;
  for (; i + 2 * kLanes <= n; i += 2 * kLanes) {
    largest = hn::Max(largest, hn::Max(term(wide, i), term(wide, i + kLanes)));
    const Pack first = hn::Mul(hn::LoadU(wide, checked + i), zero);
    nan_check = hn::Add(nan_check, hn::MulAdd(hn::LoadU(wide, checked + i + kLanes), zero, first));
  }
  double result = hn::GetLane(hn::MaxOfLanes(wide, largest));
  double check = lane_sum(nan_check);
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
