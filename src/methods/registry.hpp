#pragma once

#include <span>

#include "engine/method.hpp"

namespace thw {

// Returns every method, with "auto" first.
std::span<const MethodInfo> all_methods();

// Refuses an unknown name.
const MethodInfo& find_method(std::string_view name);

}  // namespace thw
