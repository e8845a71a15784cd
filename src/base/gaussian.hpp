// These functions draw standard normal random numbers.
#pragma once

#include "base/random.hpp"

namespace thw {

double gaussian(Random& random);
void fill_gaussian(Random& random, Vector out);

}  // namespace thw
