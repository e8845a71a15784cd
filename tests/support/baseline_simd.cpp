// With this library in LD_PRELOAD, the kernels take the instructions that every processor of the architecture has.
#include <hwy/targets.h>

namespace {

[[gnu::constructor]] void keep_to_the_baseline() { hwy::DisableTargets(~HWY_STATIC_TARGET); }

}  // namespace
