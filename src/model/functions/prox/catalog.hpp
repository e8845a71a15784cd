// These are the convex functions with a prox, and thalweg/prox.h defines each. Every factory checks its numeric
// arguments.
#pragma once

#include "model/functions/function.hpp"
#include "model/sets/set.hpp"

namespace thw::prox {

// The entries of the penalty must be finite and nonnegative.
FunctionPtr coordinate_penalty(CoordinatePenalty penalty);
// Empty weights are ones.
FunctionPtr l1_norm(size_t n, ConstVector weights);
FunctionPtr elastic_net(size_t n, double l1, double l2);

FunctionPtr l2_norm(size_t n);
FunctionPtr linf_norm(size_t n);
FunctionPtr group_l2_norm(std::span<const int64_t> groups, size_t count, ConstVector weights);
FunctionPtr nuclear_norm(size_t rows, size_t cols);
FunctionPtr total_variation(size_t n);

FunctionPtr huber(size_t n, double delta);
FunctionPtr hinge(size_t n);

FunctionPtr indicator(SetPtr set);
FunctionPtr support_function(SetPtr set);

// A Declaration holds the callbacks that a user adds to a function, and the properties that the user asserts of it.
struct Declaration {
  int32_t (*prox)(void* user, int64_t n, const double* v, double step, double* out) = nullptr;
  int32_t (*conjugate)(void* user, int64_t n, const double* y, double* value) = nullptr;
  void* user = nullptr;
  bool convex = false;
  bool nonsmooth = false;
  double lipschitz = 0;
  bool thread_safe = false;
};

FunctionPtr declared(FunctionPtr base, const Declaration& declaration);

}  // namespace thw::prox
