// A matrix L R' of fixed rank is stored as L followed by R. All pairs (L M, R M^-T) represent the same point, and the
// metric
//
//   <U, V> = tr(U_L R'R V_L') + tr(U_R L'L V_R')
//
// does not depend on M. It makes least squares in L R' well conditioned however the singular values are spread. Each
// formula below is given for L, and holds with the two exchanged. With R'R = C'C the coordinates of V_L are V_L C'.
//
//   P V = V_L + L (V_R'R (R'R)^-1 - (L'L)^-1 L'V_L) / 2,   retraction L + V_L,   grad = G_L (R'R)^-1,
//   Hess[V] = P (H_L - grad_L sym(V_R'R) + V_L sym(grad_R'R) - L sym(V_R'grad_R)) (R'R)^-1.
//
// Mishra, Apuroop and Sepulchre, "A Riemannian geometry for low-rank matrix completion" (2012).
#include <array>
#include <cmath>

#include "base/error.hpp"
#include "kernels/vector.hpp"
#include "linalg/square.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

// A factor counts as rank-deficient if a column's distance from the span of the earlier ones is below this fraction of
// its norm, because its Gram matrix would keep too few digits.
constexpr double kMinIndependence = 1e-7;

struct Shape {
  std::array<size_t, 2> rows;
  size_t rank;

  size_t entries() const { return (rows[0] + rows[1]) * rank; }
  DenseBlock block(ConstVector values, size_t which) const {
    return block_of(values.subspan(which * rows[0] * rank), rows[which], rank);
  }
};

class FactorSpace final : public TangentSpace {
 public:
  explicit FactorSpace(Shape shape)
      : shape_(shape),
        roots_{CholeskyRoot(shape.rank), CholeskyRoot(shape.rank)},
        small_{Square(shape.rank), Square(shape.rank), Square(shape.rank)},
        work_(shape.entries()) {}

  bool move_to(ConstVector x) override {
    x_ = x;
    for (const size_t s : {0, 1}) {
      gram(block(x, s), small_[0].upper());
      if (!roots_[s].factor(small_[0])) return false;
      for (size_t j = 0; j < shape_.rank; ++j) {
        if (roots_[s].factor().at(j, j) < kMinIndependence * std::sqrt(small_[0].at(j, j))) return false;
      }
    }
    return true;
  }

  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    auto& origin = static_cast<FactorSpace&>(from);
    origin.embed(v, x);
    kernels::add_scaled(origin.x_, step, x, x);
    return move_to(x);
  }

  void velocity(TangentSpace& from, ConstVector v, double /*step*/, Vector out) override {
    static_cast<FactorSpace&>(from).embed(v, out);
    to_coordinates(out);
  }

  // In coordinates, the formula for P holds with the orthonormal L B^-1 and R C^-1 in place of L and R, where L'L =
  // B'B.
  void project(Vector v) override {
    for (const size_t s : {0, 1}) overlap(s, v, small_[s]);
    transpose_in_place(small_[1]);
    kernels::combine(0.5, small_[1].entries(), -0.5, small_[0].entries(), small_[0].entries());
    for (const size_t s : {0, 1}) {
      multiply(s == 0 ? 1 : -1, roots_[s].inverse(), s == 0 ? small_[0] : small_[0].transpose(), 0, small_[2]);
      multiply(1, block(x_, s), small_[2], 1, block(v, s));
    }
  }

  void embed(Vector v) override {
    work_.assign(v);
    embed(work_, v);
  }

  void to_coordinates(Vector v) override {
    work_.assign(v);
    for (const size_t s : {0, 1}) multiply(1, block(work_, s), roots_[1 - s].factor().transpose(), 0, block(v, s));
  }

  void gradient(ConstVector euclidean, Vector out) override {
    euclidean_ = euclidean;
    raise_index(euclidean, out);
    project(out);
    gradient_.clear();
  }

  void hessian(ConstVector v, Vector product) override {
    if (gradient_.empty()) {
      gradient_.resize(v.size());
      raise_index(euclidean_, work_);
      embed(work_, gradient_);
    }
    embed(v, work_);
    for (const size_t s : {0, 1}) {
      const auto add = [&](double sign, ConstVector tall, ConstVector left, ConstVector right) {
        multiply(1, block(left, 1 - s).transpose(), block(right, 1 - s), 0, small_[0]);
        symmetrize(small_[0]);
        multiply(sign, block(tall, s), small_[0], 1, block(product, s));
      };
      add(-1, gradient_, work_, x_);
      add(1, work_, gradient_, x_);
      add(-1, x_, work_, gradient_);
    }
    work_.assign(product);
    raise_index(work_, product);
    project(product);
  }

  // A function that depends only on L R' has L'G_L = G_R'R.
  double invariance_error() override {
    multiply(1, block(x_, 0).transpose(), block(euclidean_, 0), 0, small_[0]);
    multiply(-1, block(euclidean_, 1).transpose(), block(x_, 1), 1, small_[0]);
    const double size = kernels::norm(x_) * kernels::norm(euclidean_);
    return size > 0 ? kernels::norm(small_[0].entries()) / size : 0;
  }

  double gradient_norm_bound() override {
    const double most = std::max(roots_[0].squared_inverse_norm(), roots_[1].squared_inverse_norm());
    return std::max(most, std::sqrt(most));
  }

  // The typical distance is the Frobenius norm of L R'.
  double typical_distance() override {
    multiply(1, roots_[0].factor(), roots_[1].factor().transpose(), 0, small_[0]);
    return kernels::norm(small_[0].entries());
  }

 private:
  DenseBlock block(ConstVector values, size_t which) const { return shape_.block(values, which); }

  void embed(ConstVector v, Vector out) {
    for (const size_t s : {0, 1}) multiply(1, block(v, s), roots_[1 - s].inverse().transpose(), 0, block(out, s));
  }

  // Writes the coordinates of the tangent vector whose inner products equal the dot products with `covector`.
  void raise_index(ConstVector covector, Vector out) {
    for (const size_t s : {0, 1}) multiply(1, block(covector, s), roots_[1 - s].inverse(), 0, block(out, s));
  }

  // Multiplies the transposed orthonormal basis of factor s by the same block of v.
  void overlap(size_t s, ConstVector v, DenseBlock out) {
    multiply(1, block(x_, s).transpose(), block(v, s), 0, small_[2]);
    multiply(1, roots_[s].inverse().transpose(), small_[2], 0, out);
  }

  Shape shape_;
  ConstVector x_;
  ConstVector euclidean_;
  std::array<CholeskyRoot, 2> roots_;
  std::array<Square, 3> small_;
  Buffer work_;
  // This caches the gradient in ambient form, once a Hessian product has needed it.
  std::vector<double> gradient_;
};

class FixedRank final : public Manifold {
 public:
  explicit FixedRank(Shape shape)
      : Manifold(shape.entries(), {.name = "fixed-rank manifold",
                                   .intrinsic_dimension = shape.entries() - shape.rank * shape.rank,
                                   .embedded = false}),
        shape_(shape) {}

  std::unique_ptr<TangentSpace> tangent_space() const override { return std::make_unique<FactorSpace>(shape_); }
  double violation(ConstVector x) const override { return FactorSpace(shape_).move_to(x) ? 0 : kInfinity; }

  void project(Vector x, std::string_view subject) const override {
    require(violation(x) == 0,
            "{} cannot be projected on the {}: a factor is rank-deficient, and each needs {} independent columns",
            subject, traits().name, shape_.rank);
  }

 private:
  Shape shape_;
};

}  // namespace

ManifoldPtr fixed_rank(size_t rows, size_t cols, size_t rank) {
  require(rank >= 1 && rank <= std::min(rows, cols), "a matrix of {} by {} cannot have the fixed rank {}", rows, cols,
          rank);
  require(std::max(rows, cols) <= std::numeric_limits<int32_t>::max(), "{} by {} is too large for BLAS", rows, cols);
  checked_product(rows + cols, rank);
  return std::make_shared<FixedRank>(Shape{{rows, cols}, rank});
}

}  // namespace thw::manifolds
