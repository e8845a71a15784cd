// The canonical form in which a Program stores each number, so that equal models are equal bit for bit.
#pragma once

#include <cmath>

#include "model/program/lines.hpp"
#include "model/program/program.hpp"

namespace thw {

// Turns -0 into 0.
inline double stored(double value) { return value + 0.0; }

inline double stored_bound(double bound) {
  return std::abs(bound) >= kInfiniteBound ? std::copysign(kInfinity, bound) : stored(bound);
}

inline Compressed without_zeros(const Compressed& input) {
  Compressed output;
  output.indices.reserve(input.indices.size());
  output.values.reserve(input.values.size());
  for (size_t i = 0; i < input.lines(); ++i) {
    for_entries(input, i, [&](int32_t index, double value) {
      if (value != 0) output.add(index, value);
    });
    output.end_line();
  }
  return output;
}

// Returns the status of a nonbasic variable or row: the wanted one if both bounds are finite, and else the only
// possible one.
inline BasisStatus nonbasic_status(double lower, double upper, BasisStatus wanted = BasisStatus::kLower) {
  if (std::isfinite(lower) && std::isfinite(upper)) return wanted;
  if (std::isfinite(lower)) return BasisStatus::kLower;
  return std::isfinite(upper) ? BasisStatus::kUpper : BasisStatus::kZero;
}

}  // namespace thw
