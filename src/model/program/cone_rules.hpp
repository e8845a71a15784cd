// The rules for valid conic parts of a Program, which all code that fills them shares.
#pragma once

#include <string>
#include <tuple>

#include "base/error.hpp"
#include "model/program/cones.hpp"

namespace thw {

inline bool has_exponent(ConeKind kind) { return kind == ConeKind::kPower || kind == ConeKind::kDualPower; }

// Returns the reason why there is no cone with these parameters, or an empty string if there is one.
inline std::string cone_fault(ConeKind kind, size_t size, double exponent) {
  if (has_exponent(kind) && !(exponent > 0 && exponent < 1))
    return fmt::format("the exponent is {}, but must be strictly between 0 and 1", exponent);
  if (!has_exponent(kind) && exponent != 0)
    return fmt::format("the exponent is {}, but must be 0 for a cone other than a power cone", exponent);
  if (has_exponent(kind) || kind == ConeKind::kExponential || kind == ConeKind::kDualExponential)
    return size == 3 ? "" : fmt::format("the size is {}, but must be 3", size);
  const size_t least = kind == ConeKind::kRotated ? 2 : 1;
  return size >= least ? "" : fmt::format("the size is {}, but must be at least {}", size, least);
}

// Defines the order of MatrixInequality::entries.
inline bool comes_before(const MatrixEntry& a, const MatrixEntry& b) {
  return std::tie(a.variable, a.col, a.row) < std::tie(b.variable, b.col, b.row);
}

}  // namespace thw
