#pragma once

#include "engine/method.hpp"

namespace thw {

// It has the options of all these methods that it can run.
MethodInfo multi_start_method(std::span<const MethodInfo> others);

// Whether multi-start can run this method from its starts.
bool is_local(const MethodInfo& method);

}  // namespace thw
