// These are vector loops on one thread. The operands have equal lengths, and an output may be one of the inputs.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/types.hpp"

namespace thw::kernels {

// Returns the name of the instruction set that run-time dispatch chose, such as "AVX2".
const char* simd_target();

// Up to this length a plain loop is faster than the dispatch. The kernels whose results do not depend on the
// instruction set have such a loop, and call these for longer vectors.
inline constexpr size_t kShortVector = 6;
double long_max_norm(ConstVector a);
void long_scale(double alpha, ConstVector x, Vector out);
void long_multiply(ConstVector a, ConstVector b, Vector out);

double dot(ConstVector a, ConstVector b);

double sum(ConstVector a);

// Returns the Euclidean norm, without overflow or underflow.
double norm(ConstVector a);

// Returns max |a_i|, or NaN if an entry is not finite.
inline double max_norm(ConstVector a) {
  if (a.size() > kShortVector) return long_max_norm(a);
  double largest = 0;
  for (const double entry : a) {
    if (!std::isfinite(entry)) return kNaN;
    largest = std::max(largest, std::abs(entry));
  }
  return largest;
}

void fill(double value, Vector out);

// Computes out = alpha x.
inline void scale(double alpha, ConstVector x, Vector out) {
  if (out.size() > kShortVector) return long_scale(alpha, x, out);
  for (size_t i = 0; i < out.size(); ++i) out[i] = alpha * x[i];
}

// Computes out = x + alpha y.
void add_scaled(ConstVector x, double alpha, ConstVector y, Vector out);

// Computes out = alpha x + beta y.
void combine(double alpha, ConstVector x, double beta, ConstVector y, Vector out);

// Computes out_i = a_i b_i.
inline void multiply(ConstVector a, ConstVector b, Vector out) {
  if (out.size() > kShortVector) return long_multiply(a, b, out);
  for (size_t i = 0; i < out.size(); ++i) out[i] = a[i] * b[i];
}

}  // namespace thw::kernels
