#pragma once

#include "model/functions/function.hpp"

namespace thw {

using PopulationCallback = int32_t (*)(void* user, int64_t n, int64_t count, const double* points, double* values);

// Makes a function that evaluates many points in one call. Without a callback, its values come only through ask and
// tell.
FunctionPtr population_function(size_t n, PopulationCallback callback, void* user);

}  // namespace thw
