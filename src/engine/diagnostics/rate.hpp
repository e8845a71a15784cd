#pragma once

#include "engine/result.hpp"

namespace thw {

// Classifies the rate at which a sequence of errors converges. The result has the fields of thw_estimate_rate.
Result estimate_rate(ConstVector errors);

}  // namespace thw
