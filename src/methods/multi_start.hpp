#pragma once

#include "engine/method.hpp"

namespace thw {

// Multi-start has the options of all those of these methods that it can run.
MethodInfo multi_start_method(std::span<const MethodInfo> others);

// Returns whether multi-start can run this method from its starts.
bool is_local(const MethodInfo& method);

}  // namespace thw
