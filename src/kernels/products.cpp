#include "kernels/products.hpp"

#define HWY_TARGET_INCLUDE "kernels/products.cpp"
#include <hwy/foreach_target.h>

#include "kernels/compensated.hpp"
#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

// Dense lines are processed in groups, so that one load of the vector serves the whole group.
constexpr size_t kGroup = 4;

template <size_t kCount>
HWY_INLINE void dot_group(const double* first, size_t length, size_t stride, const double* x, double* out) {
  const Wide d;
  Pack sums[kCount];
  for (Pack& sum : sums) sum = hn::Zero(d);
  size_t j = 0;
  for (; j + kLanes <= length; j += kLanes) {
    const Pack factor = hn::LoadU(d, x + j);
    for (size_t k = 0; k < kCount; ++k) sums[k] = hn::MulAdd(hn::LoadU(d, first + k * stride + j), factor, sums[k]);
  }
  for (size_t k = 0; k < kCount; ++k) {
    double sum = lane_sum(sums[k]);
    for (size_t rest = j; rest < length; ++rest) sum += first[k * stride + rest] * x[rest];
    out[k] = sum;
  }
}

template <size_t kCount>
HWY_INLINE void add_group(const double* first, size_t length, size_t stride, const double* weights, double* out) {
  double factors[kCount];
  bool any = false;
  for (size_t k = 0; k < kCount; ++k) any |= (factors[k] = weights[k]) != 0;
  // The weights of a lasso are mostly 0.
  if (!any) return;
  for_lanes(length, [&](auto d, size_t j) HWY_ATTR {
    auto sum = hn::LoadU(d, out + j);
    for (size_t k = 0; k < kCount; ++k) {
      sum = hn::MulAdd(hn::Set(d, factors[k]), hn::LoadU(d, first + k * stride + j), sum);
    }
    hn::StoreU(sum, d, out + j);
  });
}

void dot_dense(const DenseLines& lines, const double* x, double* out) {
  const auto [values, count, length, stride] = lines;
  size_t i = 0;
  for (; i + kGroup <= count; i += kGroup) dot_group<kGroup>(values + i * stride, length, stride, x, out + i);
  for (; i < count; ++i) dot_group<1>(values + i * stride, length, stride, x, out + i);
}

void add_dense(const DenseLines& lines, const double* weights, double* out) {
  const auto [values, count, length, stride] = lines;
  size_t i = 0;
  for (; i + kGroup <= count; i += kGroup) add_group<kGroup>(values + i * stride, length, stride, weights + i, out);
  for (; i < count; ++i) add_group<1>(values + i * stride, length, stride, weights + i, out);
}

// The processor's own prefetching stops at each page. Asking for the entries this far ahead takes a quarter off the
// time of a matrix that is not in the cache, and adds 4% to that of one that is. Indices alone arrive in time.
constexpr int64_t kEntriesAhead = 256;

HWY_INLINE void prefetch_after(const SparseLines& lines, int64_t k) {
  if (lines.values == nullptr) return;
  __builtin_prefetch(lines.indices + k + kEntriesAhead);
  __builtin_prefetch(lines.values + k + kEntriesAhead);
}

// The sparse loops use scalar loads in independent chains, because gather instructions are no faster. Compiling them
// for each target still gains fused multiply-add.
template <class Entry>
HWY_INLINE void dot_sparse_with(const SparseLines& lines, const Entry& entry, const double* x, double* out) {
  const int32_t* index = lines.indices;
  for (size_t i = 0; i < lines.count; ++i) {
    int64_t k = lines.starts[i];
    const int64_t end = lines.starts[i + 1];
    double even = 0;
    double odd = 0;
    for (; k + 4 <= end; k += 4) {
      prefetch_after(lines, k);
      even += entry(k) * x[index[k]] + entry(k + 2) * x[index[k + 2]];
      odd += entry(k + 1) * x[index[k + 1]] + entry(k + 3) * x[index[k + 3]];
    }
    for (; k < end; ++k) even += entry(k) * x[index[k]];
    out[i] = even + odd;
  }
}

// The indices are read before the first store, which later loads may have to wait for. An index may occur twice.
template <int64_t kCount, class Entry>
HWY_INLINE void add_entries(const SparseLines& lines, int64_t k, const Entry& entry, double weight, double* out) {
  prefetch_after(lines, k);
  int64_t places[kCount];
  for (int64_t j = 0; j < kCount; ++j) places[j] = lines.indices[k + j];
  for (int64_t j = 0; j < kCount; ++j) out[places[j]] += weight * entry(k + j);
}

template <class Entry>
HWY_INLINE void add_sparse_with(const SparseLines& lines, const Entry& entry, const double* weights,
                                double* HWY_RESTRICT out) {
  const int32_t* index = lines.indices;
  for (size_t i = 0; i < lines.count; ++i) {
    const double weight = weights[i];
    int64_t k = lines.starts[i];
    const int64_t end = lines.starts[i + 1];
    for (; k + 16 <= end; k += 8) add_entries<8>(lines, k, entry, weight, out);
    for (; k + 4 <= end; k += 4) add_entries<4>(lines, k, entry, weight, out);
    for (; k < end; ++k) out[index[k]] += weight * entry(k);
  }
}

void dot_sparse(const SparseLines& lines, const double* x, double* out) {
  const auto one = [](int64_t) HWY_ATTR { return 1.0; };
  const auto stored = [values = lines.values](int64_t k) HWY_ATTR { return values[k]; };
  lines.values == nullptr ? dot_sparse_with(lines, one, x, out) : dot_sparse_with(lines, stored, x, out);
}

void add_sparse(const SparseLines& lines, const double* weights, double* out) {
  const auto one = [](int64_t) HWY_ATTR { return 1.0; };
  const auto stored = [values = lines.values](int64_t k) HWY_ATTR { return values[k]; };
  lines.values == nullptr ? add_sparse_with(lines, one, weights, out) : add_sparse_with(lines, stored, weights, out);
}

void multiply_interleaved(const SparseLines& lines, bool transposed, size_t width, const double* in, double* out) {
  for (size_t i = 0; i < lines.count; ++i) {
    for (int64_t k = lines.starts[i]; k < lines.starts[i + 1]; ++k) {
      const auto j = static_cast<size_t>(lines.indices[k]);
      add_group<1>(in + (transposed ? i : j) * width, width, 0, lines.values + k, out + (transposed ? j : i) * width);
    }
  }
}

// This is compiled for each target so that fma is a single instruction where there is one.
void subtract_sparse(const SparseLines& lines, const double* x, const double* b, double* out) {
  for (size_t i = 0; i < lines.count; ++i) {
    CompensatedSum sum(b[i]);
    for (int64_t k = lines.starts[i]; k < lines.starts[i + 1]; ++k)
      sum.add_product(-lines.values[k], x[lines.indices[k]]);
    out[i] = sum.rounded();
  }
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(void dot_lines(const DenseLines& lines, const double* x, double* out), dot_dense, lines, x, out)
THW_DISPATCH(void dot_lines(const SparseLines& lines, const double* x, double* out), dot_sparse, lines, x, out)
THW_DISPATCH(void add_lines(const DenseLines& lines, const double* w, double* out), add_dense, lines, w, out)
THW_DISPATCH(void add_lines(const SparseLines& lines, const double* w, double* out), add_sparse, lines, w, out)
THW_DISPATCH(void subtract_lines(const SparseLines& lines, const double* x, const double* b, double* out),
             subtract_sparse, lines, x, b, out)
THW_DISPATCH(void dot_lines(const SparseLines& lines, size_t width, const double* x, double* out), multiply_interleaved,
             lines, false, width, x, out)

void add_lines(const SparseLines& lines, size_t width, const double* weights, double* out) {
  HWY_DYNAMIC_DISPATCH(multiply_interleaved)(lines, true, width, weights, out);
}

}  // namespace thw::kernels
#endif
