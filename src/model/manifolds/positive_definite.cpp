// This is the manifold of symmetric positive definite matrices with the affine-invariant metric tr(X^-1 U X^-1 V). With
// X = R'R, the coordinates of V are W = R^-T V R^-1, and then
//
//   Exp(W) = R' exp(W) R,   grad = R sym(G) R',   Hess[W] = R sym(H V) R' + sym(W grad).
//
// Vector transport leaves the coordinates unchanged, and is therefore an isometry.
//
// Bhatia, "Positive Definite Matrices" (2007), chapter 6.
#include <cmath>

#include "base/error.hpp"
#include "base/gaussian.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/square.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

// A step may scale an eigenvalue by at most e to this power. A larger factor would leave no correct digit in the
// others.
constexpr double kLargestExponent = 30;

class DefiniteSpace final : public TangentSpace {
 public:
  explicit DefiniteSpace(size_t order)
      : order_(order), root_(order), work_(order), axes_(order), gradient_(order), exponents_(order) {}

  bool move_to(ConstVector x) override { return root_.factor(square(x)); }

  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    if (!(std::abs(step) * kernels::max_norm(v) <= kLargestExponent)) return false;
    work_.assign(v);
    symmetric_eigen(work_.upper(), exponents_);
    if (std::abs(step) * kernels::max_norm(exponents_) > kLargestExponent) return false;
    multiply(1, static_cast<DefiniteSpace&>(from).root_.factor().transpose(), work_, 0, axes_);
    assemble_from_axes([&](double exponent) { return std::exp(step * exponent); }, x);
    return move_to(x);
  }

  void velocity(TangentSpace& /*from*/, ConstVector /*v*/, double step, Vector out) override {
    assemble_from_axes([&](double exponent) { return exponent * std::exp(step * exponent); }, out);
    to_coordinates(out);
  }

  void project(Vector v) override { symmetrize(square(v)); }
  void embed(Vector v) override { transform(root_.factor(), v); }
  void to_coordinates(Vector v) override { transform(root_.inverse(), v); }

  void gradient(ConstVector euclidean, Vector out) override {
    kernels::scale(1, euclidean, out);
    transform(root_.factor().transpose(), out);
    gradient_.assign(out);
  }

  void hessian(ConstVector v, Vector product) override {
    transform(root_.factor().transpose(), product);
    multiply(1, square(v), gradient_, 1, square(product));
    project(product);
  }

  double gradient_norm_bound() override {
    const double trace = root_.squared_norm();
    return trace * std::max(1.0, trace);
  }

  double typical_distance() override { return std::sqrt(static_cast<double>(order_)); }

 private:
  DenseBlock square(ConstVector values) const { return block_of(values, order_, order_); }

  // Computes v = sym(A' v A).
  void transform(DenseBlock a, Vector v) {
    multiply(1, square(v), a, 0, work_);
    multiply(1, a.transpose(), work_, 0, square(v));
    project(v);
  }

  // Computes out = axes diag(weight(exponents)) axes'.
  template <class Weight>
  void assemble_from_axes(const Weight& weight, Vector out) {
    for (size_t j = 0; j < order_; ++j) kernels::scale(weight(exponents_[j]), axes_.column(j), work_.column(j));
    multiply(1, work_, axes_.transpose(), 0, square(out));
    project(out);
  }

  size_t order_;
  CholeskyRoot root_;
  Square work_;
  // The axes are R' times the eigenvectors of the last step.
  Square axes_;
  Square gradient_;
  Buffer exponents_;
};

class PositiveDefinite final : public Manifold {
 public:
  explicit PositiveDefinite(size_t order)
      : Manifold(order * order, {.name = "manifold of positive definite matrices",
                                 .intrinsic_dimension = order * (order + 1) / 2,
                                 .embedded = false}),
        order_(order) {}

  std::unique_ptr<TangentSpace> tangent_space() const override { return std::make_unique<DefiniteSpace>(order_); }

  double violation(ConstVector x) const override {
    const DenseBlock matrix = block_of(x, order_, order_);
    return CholeskyRoot(order_).factor(matrix) ? asymmetry(matrix) / kernels::max_norm(x) : kInfinity;
  }

  void project(Vector x, std::string_view subject) const override {
    symmetrize(block_of(x, order_, order_));
    require(violation(x) < kInfinity,
            "{} cannot be projected on the {}: its symmetric part has an eigenvalue that is not positive", subject,
            traits().name);
  }

  // The point is the exponential of a symmetric Gaussian matrix whose eigenvalues lie roughly between -1 and 1.
  void random_point(Random& random, Vector out) const override {
    Square identity(order_);
    identity.set_identity();
    DefiniteSpace origin(order_);
    origin.move_to(identity.entries());
    Buffer step(out.size());
    fill_gaussian(random, step);
    origin.project(step);
    DefiniteSpace(order_).retract(origin, step, 1 / std::sqrt(2.0 * static_cast<double>(order_)), out);
  }

 private:
  size_t order_;
};

}  // namespace

ManifoldPtr positive_definite(size_t order) { return std::make_shared<PositiveDefinite>(order); }

}  // namespace thw::manifolds
