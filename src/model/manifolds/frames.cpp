// This file holds the manifolds of matrices X with X'X = I. They are the Stiefel manifold, the rotations (square X with
// determinant 1), and the Grassmann manifold, where X represents the span of its columns. With the Euclidean gradient G
// and the symmetric part sym, the tangent projection and the Hessian are
//
//   Stiefel     P V = V - X sym(X'V),   Hess[V] = P (H V - V sym(X'G))
//   Grassmann   P V = V - X X'V,        Hess[V] = P (H V - V X'G)
//
// The retraction orthonormalizes X + V by its polar or QR factor. No work array is larger than cols by cols.
//
// Absil, Mahony and Sepulchre, "Optimization Algorithms on Matrix Manifolds" (2008).
#include <cmath>

#include "base/error.hpp"
#include "base/gaussian.hpp"
#include "kernels/vector.hpp"
#include "linalg/orthonormal.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

class FrameSpace final : public ArrayTangentSpace {
 public:
  FrameSpace(FrameKind kind, size_t rows, size_t cols)
      : kind_(kind),
        rows_(rows),
        cols_(cols),
        orthonormalizer_(cols, kind == FrameKind::kStiefelQr ? Orthonormalizer::kQr : Orthonormalizer::kPolar),
        overlap_(cols),
        normal_slopes_(cols) {}

  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    x_ = x;
    kernels::add_scaled(static_cast<FrameSpace&>(from).x_, step, v, x);
    return orthonormalizer_.apply(tall(x));
  }

  // With X = (X0 + t V) M, the velocity is V M + X N. For the polar factor N is symmetric, so X N is normal to the
  // manifold. For the QR factor, N is the upper triangular matrix that makes the sum tangent.
  void velocity(TangentSpace& /*from*/, ConstVector v, double /*step*/, Vector out) override {
    multiply(1, tall(v), orthonormalizer_.factor(), 0, tall(out));
    if (kind_ != FrameKind::kStiefelQr) return;
    multiply(1, tall(x_).transpose(), tall(out), 0, overlap_);
    for (size_t j = 0; j < cols_; ++j) {
      for (size_t i = 0; i < j; ++i) overlap_.at(i, j) += std::exchange(overlap_.at(j, i), 0);
    }
    multiply(-1, tall(x_), overlap_, 1, tall(out));
  }

  void project(Vector v) override { remove_normal_part(v, overlap_); }

  void gradient(ConstVector euclidean, Vector out) override {
    kernels::scale(1, euclidean, out);
    euclidean_ = euclidean;
    remove_normal_part(out, normal_slopes_);
  }

  void hessian(ConstVector v, Vector product) override {
    multiply(-1, tall(v), normal_slopes_, 1, tall(product));
    project(product);
  }

  double invariance_error() override {
    const double size = kernels::norm(euclidean_);
    return kind_ == FrameKind::kGrassmann && size > 0 ? asymmetry(normal_slopes_) / size : 0;
  }

  double typical_distance() override { return std::sqrt(static_cast<double>(cols_)); }

 private:
  DenseBlock tall(ConstVector values) const { return block_of(values, rows_, cols_); }

  void remove_normal_part(Vector v, DenseBlock overlap) {
    multiply(1, tall(x_).transpose(), tall(v), 0, overlap);
    if (kind_ != FrameKind::kGrassmann) symmetrize(overlap);
    multiply(-1, tall(x_), overlap, 1, tall(v));
  }

  FrameKind kind_;
  size_t rows_;
  size_t cols_;
  ConstVector euclidean_;
  Orthonormalizer orthonormalizer_;
  Square overlap_;
  Square normal_slopes_;
};

ManifoldTraits traits_of(FrameKind kind, size_t rows, size_t cols) {
  if (kind == FrameKind::kGrassmann) return {.name = "Grassmann manifold", .intrinsic_dimension = (rows - cols) * cols};
  return {.name = kind == FrameKind::kRotations ? "manifold of rotations" : "Stiefel manifold",
          .intrinsic_dimension = rows * cols - cols * (cols + 1) / 2};
}

class Frames final : public Manifold {
 public:
  Frames(FrameKind kind, size_t rows, size_t cols)
      : Manifold(rows * cols, traits_of(kind, rows, cols)), kind_(kind), rows_(rows), cols_(cols) {}

  std::unique_ptr<TangentSpace> tangent_space() const override {
    return std::make_unique<FrameSpace>(kind_, rows_, cols_);
  }

  double violation(ConstVector x) const override {
    const double error = orthonormality_error(block_of(x, rows_, cols_));
    return error < 0.5 && is_reflection(x) ? 2 : error;
  }

  void project(Vector x, std::string_view subject) const override {
    const size_t rank = replace_by_polar_factor(block_of(x, rows_, cols_));
    require(rank == cols_, "{} cannot be projected on the {}: it is rank-deficient, with rank {} for {} columns",
            subject, traits().name, rank, cols_);
    require(!is_reflection(x),
            "{} cannot be projected on the {}: its determinant is negative; change the sign of one column", subject,
            traits().name);
  }

  void random_point(Random& random, Vector out) const override {
    do {
      fill_gaussian(random, out);
    } while (replace_by_polar_factor(block_of(out, rows_, cols_)) < cols_);
    if (is_reflection(out)) kernels::scale(-1, out.first(rows_), out.first(rows_));
  }

 private:
  bool is_reflection(ConstVector x) const {
    return kind_ == FrameKind::kRotations && has_negative_determinant(block_of(x, rows_, cols_));
  }

  FrameKind kind_;
  size_t rows_;
  size_t cols_;
};

}  // namespace

ManifoldPtr frames(FrameKind kind, size_t rows, size_t cols) { return std::make_shared<Frames>(kind, rows, cols); }

}  // namespace thw::manifolds
