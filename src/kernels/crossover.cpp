#include "kernels/crossover.hpp"

#define HWY_TARGET_INCLUDE "kernels/crossover.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

void cross(const Parents& parents, double factor, const std::uint16_t* draws, double threshold, const BoxView& box,
           Vector child) {
  for_lanes(child.size(), [=](auto d, size_t i) HWY_ATTR {
    const auto load = [=](ConstVector v) HWY_ATTR { return hn::LoadU(d, v.data() + i); };
    const auto own = load(parents.own);
    const auto difference =
        hn::Add(hn::Sub(load(parents.leader), own), hn::Sub(load(parents.first), load(parents.second)));
    const auto mutant = hn::MulAdd(hn::Set(d, factor), difference, own);
    const auto inside = hn::Min(hn::Max(mutant, load(box.lower)), load(box.upper));
    const auto repaired =
        hn::IfThenElse(hn::Eq(inside, mutant), mutant, hn::Mul(hn::Add(inside, own), hn::Set(d, 0.5)));
    const auto words = hn::LoadU(hn::Rebind<std::uint16_t, decltype(d)>(), draws + i);
    const auto draw = hn::PromoteTo(d, hn::PromoteTo(hn::Rebind<std::int32_t, decltype(d)>(), words));
    hn::StoreU(hn::IfThenElse(hn::Le(draw, hn::Set(d, threshold)), repaired, own), d, child.data() + i);
  });
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(void cross_over(const Parents& parents, double factor, std::span<const std::uint16_t> draws,
                             std::uint16_t threshold, BoxView box, Vector child),
             cross, parents, factor, draws.data(), threshold, box, child)

}  // namespace thw::kernels
#endif
