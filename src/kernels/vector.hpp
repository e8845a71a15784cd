// These are vector loops on one thread. The operands have equal lengths, and an output may be one of the inputs.
#pragma once

#include "base/types.hpp"

namespace thw::kernels {

// Returns the name of the instruction set that run-time dispatch chose, such as "AVX2".
const char* simd_target();

double dot(ConstVector a, ConstVector b);

double sum(ConstVector a);

// Returns the Euclidean norm, without overflow or underflow.
double norm(ConstVector a);

// Returns max |a_i|, or NaN if an entry is not finite.
double max_norm(ConstVector a);

void fill(double value, Vector out);

// Computes out = alpha x.
void scale(double alpha, ConstVector x, Vector out);

// Computes out = x + alpha y.
void add_scaled(ConstVector x, double alpha, ConstVector y, Vector out);

// Computes out = alpha x + beta y.
void combine(double alpha, ConstVector x, double beta, ConstVector y, Vector out);

// Computes out_i = a_i b_i.
void multiply(ConstVector a, ConstVector b, Vector out);

}  // namespace thw::kernels
