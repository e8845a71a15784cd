#include "kernels/box.hpp"

#define HWY_TARGET_INCLUDE "kernels/box.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

double projected_gradient_norm(BoxView box, ConstVector x, ConstVector gradient) {
  return max_lanes(x.size(), gradient.data(), [=](auto d, size_t i) HWY_ATTR {
    const auto at = hn::LoadU(d, &x[i]);
    const auto least = hn::Sub(at, hn::LoadU(d, &box.upper[i]));
    const auto most = hn::Sub(at, hn::LoadU(d, &box.lower[i]));
    return hn::Abs(hn::Min(hn::Max(hn::LoadU(d, &gradient[i]), least), most));
  });
}

void step_in_box(BoxView box, ConstVector x, double step, ConstVector direction, Vector out) {
  for_lanes(x.size(), [=](auto d, size_t i) HWY_ATTR {
    const auto at = hn::LoadU(d, &x[i]);
    const auto lower = hn::LoadU(d, &box.lower[i]);
    const auto upper = hn::LoadU(d, &box.upper[i]);
    const auto move = hn::Mul(hn::Set(d, step), hn::LoadU(d, &direction[i]));
    auto moved = hn::Min(hn::Max(hn::Add(at, move), lower), upper);
    const auto reach = hn::Mul(move, hn::Set(d, 1 + 4 * kEpsilon));
    moved = hn::IfThenElse(hn::Ge(reach, hn::Sub(upper, at)), upper, moved);
    moved = hn::IfThenElse(hn::Le(reach, hn::Sub(lower, at)), lower, moved);
    hn::StoreU(moved, d, &out[i]);
  });
}

double longest_step(BoxView box, ConstVector x, ConstVector direction) {
  return 1 / max_lanes(x.size(), direction.data(), [=](auto d, size_t i) HWY_ATTR {
           const auto along = hn::LoadU(d, &direction[i]);
           const auto ahead =
               hn::IfThenElse(hn::Gt(along, hn::Zero(d)), hn::LoadU(d, &box.upper[i]), hn::LoadU(d, &box.lower[i]));
           const auto inverse_step = hn::Abs(hn::Div(along, hn::Sub(ahead, hn::LoadU(d, &x[i]))));
           return hn::IfThenZeroElse(hn::Eq(along, hn::Zero(d)), inverse_step);
         });
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(double projected_gradient_norm(BoxView box, ConstVector x, ConstVector g), projected_gradient_norm, box, x,
             g)
THW_DISPATCH(void step_in_box(BoxView box, ConstVector x, double step, ConstVector direction, Vector out), step_in_box,
             box, x, step, direction, out)
THW_DISPATCH(double longest_step(BoxView box, ConstVector x, ConstVector d), longest_step, box, x, d)

}  // namespace thw::kernels
#endif
