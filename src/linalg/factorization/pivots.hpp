// The pivots of a factorization reveal the inertia and the determinant of its matrix.
#pragma once

#include <cmath>

#include "base/types.hpp"

namespace thw {

// The inertia counts the eigenvalues of each sign.
struct Inertia {
  bool operator==(const Inertia&) const = default;
  // Counts one eigenvalue. It is zero if it is NaN or within the tolerance of 0.
  void count(double value, double tolerance = 0) {
    ++(value > tolerance ? positive : value < -tolerance ? negative : zero);
  }

  size_t positive = 0;
  size_t negative = 0;
  size_t zero = 0;
};

// The determinant is sign * exp(log_magnitude), which neither overflows nor underflows. It starts as 1.
struct Determinant {
  double log_magnitude = 0;
  int sign = 1;

  void multiply(double factor) {
    log_magnitude += std::log(std::abs(factor));
    sign *= factor > 0 ? 1 : factor < 0 ? -1 : 0;
  }
};

}  // namespace thw
