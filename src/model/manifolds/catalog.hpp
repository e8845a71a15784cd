// These are the library's manifolds, and thalweg/manifold.h defines each.
#pragma once

#include <vector>

#include "model/manifolds/manifold.hpp"

namespace thw::manifolds {

ManifoldPtr by_name(std::string_view name, size_t rows, size_t cols);

ManifoldPtr euclidean(size_t n);
// Makes the manifold of `count` unit vectors of this length, stored consecutively.
ManifoldPtr spheres(std::string name, size_t length, size_t count);

enum class FrameKind { kStiefelPolar, kStiefelQr, kGrassmann, kRotations };
ManifoldPtr frames(FrameKind kind, size_t rows, size_t cols);

ManifoldPtr positive_definite(size_t order);
ManifoldPtr fixed_rank(size_t rows, size_t cols, size_t rank);
ManifoldPtr product(std::vector<ManifoldPtr> factors);

struct Callbacks {
  using Map = int32_t (*)(void* user, int64_t n, const double* x, const double* v, double* out);

  Map project_tangent = nullptr;
  Map retract = nullptr;
  int32_t (*project)(void* user, int64_t n, const double* y, double* out) = nullptr;
  int32_t (*inner)(void* user, int64_t n, const double* x, const double* u, const double* v, double* out) = nullptr;
  Map gradient = nullptr;
  int32_t (*transport)(void* user, int64_t n, const double* x, const double* y, const double* v, double* out) = nullptr;
  int32_t (*hessian)(void* user, int64_t n, const double* x, const double* gradient, const double* v,
                     const double* product, double* out) = nullptr;
  void* user = nullptr;
};

ManifoldPtr from_callbacks(size_t n, const Callbacks& callbacks);

}  // namespace thw::manifolds
