#include "kernels/compensated.hpp"

#define HWY_TARGET_INCLUDE "kernels/compensated.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

// Compiled per target so that fma is an instruction where there is one.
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

HWY_EXPORT(subtract_sparse);
void subtract_lines(const SparseLines& lines, const double* x, const double* b, double* out) {
  HWY_DYNAMIC_DISPATCH(subtract_sparse)(lines, x, b, out);
}

}  // namespace thw::kernels
#endif
