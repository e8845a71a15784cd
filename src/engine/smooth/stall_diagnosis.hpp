#pragma once

#include <optional>
#include <string>

#include "engine/smooth/oracle.hpp"

namespace thw {

// Why no step from `point` makes progress, if a few more values along its gradient can tell.
std::optional<std::string> diagnose_stall(Oracle& oracle, const Point& point);

}  // namespace thw
