#pragma once

#include "base/types.hpp"

namespace thw {

// How many eigenvalues have each sign.
struct Inertia {
  bool operator==(const Inertia&) const = default;

  size_t positive = 0;
  size_t negative = 0;
  size_t zero = 0;
};

}  // namespace thw
