// The one form in which a Program keeps each number, so that equal models are equal bit for bit.
#pragma once

#include <cmath>

#include "model/program/program.hpp"

namespace thw {

// -0 becomes 0.
inline double stored(double value) { return value + 0.0; }

inline double stored_bound(double bound) {
  return std::abs(bound) >= kInfiniteBound ? std::copysign(kInfinity, bound) : stored(bound);
}

inline Compressed without_zeros(const Compressed& input) {
  Compressed output;
  output.indices.reserve(input.indices.size());
  output.values.reserve(input.values.size());
  for (size_t i = 0; i < input.lines(); ++i) {
    for (int64_t k = input.starts[i]; k < input.starts[i + 1]; ++k) {
      if (input.values[k] == 0) continue;
      output.indices.push_back(input.indices[k]);
      output.values.push_back(input.values[k]);
    }
    output.end_line();
  }
  return output;
}

// Where a nonbasic variable or row rests: at the side that is asked for, unless that is infinite.
inline BasisStatus resting_status(double lower, double upper, BasisStatus side = BasisStatus::kLower) {
  if (std::isfinite(lower) && std::isfinite(upper)) return side;
  if (std::isfinite(lower)) return BasisStatus::kLower;
  return std::isfinite(upper) ? BasisStatus::kUpper : BasisStatus::kZero;
}

}  // namespace thw
