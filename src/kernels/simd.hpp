#pragma once

namespace thw::kernels {

// The instruction set that run-time dispatch chose, such as "AVX2".
const char* simd_target();

}  // namespace thw::kernels
