#pragma once

#include "engine/result.hpp"

namespace thw {

// The fields of thw_estimate_rate.
Result estimate_rate(ConstVector errors);

}  // namespace thw
