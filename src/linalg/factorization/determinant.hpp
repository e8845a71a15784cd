#pragma once

#include <cmath>

namespace thw {

// sign * exp(log_magnitude), which neither overflows nor underflows. It starts as 1.
struct Determinant {
  double log_magnitude = 0;
  int sign = 1;

  void multiply(double factor) {
    log_magnitude += std::log(std::abs(factor));
    sign *= factor > 0 ? 1 : factor < 0 ? -1 : 0;
  }
};

}  // namespace thw
