// These sets need no solver, and thalweg/set.h defines each. Every factory checks its numeric arguments.
#pragma once

#include "linalg/matrix.hpp"
#include "model/sets/set.hpp"

namespace thw::sets {

// An empty vector of bounds stands for infinite bounds.
SetPtr box(size_t n, ConstVector lower, ConstVector upper, std::string_view name = "box");
SetPtr orthant(size_t n);
SetPtr simplex(size_t n, double total);
// The exponent p runs from 1 to infinity. An empty center is the origin.
SetPtr ball(size_t n, double p, double radius, ConstVector center);

SetPtr hyperplane(ConstVector normal, double offset);
SetPtr half_space(ConstVector normal, double offset);
SetPtr affine_subspace(const Matrix& a, ConstVector target);
SetPtr second_order_cone(size_t n);
SetPtr psd_cone(size_t order);

SetPtr nuclear_ball(size_t rows, size_t cols, double radius);
SetPtr birkhoff_polytope(size_t order);

SetPtr product(const std::vector<SetPtr>& factors);

struct Callbacks {
  using Map = int32_t (*)(void* user, int64_t n, const double* in, double* out);

  Map violation;
  Map project;
  Map minimize_linear;
  int32_t (*separate)(void* user, int64_t n, const double* x, double* normal, double* depth);
  void* user;
  bool polytope;
  bool has_interior;
  double diameter;
};

SetPtr from_callbacks(size_t n, const Callbacks& callbacks);

}  // namespace thw::sets
