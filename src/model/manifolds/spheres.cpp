// The sphere is one unit vector, and the oblique manifold has a unit vector in each column. For each such vector x, the
// tangent projection, the retraction and the Hessian are
//
//   P v = v - (x'v) x,   R(v) = (x + v) / |x + v|,   Hess[v] = P H v - (x'g) v.
#include <cmath>

#include "base/error.hpp"
#include "kernels/unit_columns.hpp"
#include "kernels/vector.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

class SpheresSpace final : public ArrayTangentSpace {
 public:
  SpheresSpace(size_t length, size_t count) : length_(length), shrinkage_(count), normal_slopes_(count) {}

  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    x_ = x;
    return kernels::step_and_normalize(length_, static_cast<SpheresSpace&>(from).x_, step, v, x, shrinkage_);
  }

  void velocity(TangentSpace& /*from*/, ConstVector v, double /*step*/, Vector out) override {
    kernels::scale_columns(length_, shrinkage_, v, out);
  }

  void project(Vector v) override { kernels::reject_columns(length_, x_, v, v, {}); }

  void gradient(ConstVector euclidean, Vector out) override {
    kernels::reject_columns(length_, x_, euclidean, out, normal_slopes_);
  }

  void hessian(ConstVector v, Vector product) override {
    kernels::subtract_scaled_columns(length_, normal_slopes_, v, product);
    project(product);
  }

  double typical_distance() override { return std::sqrt(static_cast<double>(shrinkage_.size())); }

 private:
  size_t length_;
  // This holds 1 / |x + v| for each column of the last retraction.
  Buffer shrinkage_;
  Buffer normal_slopes_;
};

class Spheres final : public Manifold {
 public:
  Spheres(std::string name, size_t length, size_t count)
      : Manifold(length * count, {.name = std::move(name), .intrinsic_dimension = (length - 1) * count}),
        length_(length),
        count_(count) {}

  std::unique_ptr<TangentSpace> tangent_space() const override {
    return std::make_unique<SpheresSpace>(length_, count_);
  }

  double violation(ConstVector x) const override {
    double worst = 0;
    for (size_t j = 0; j < count_; ++j)
      worst = std::max(worst, std::abs(kernels::norm(x.subspan(j * length_, length_)) - 1));
    return worst;
  }

  void project(Vector x, std::string_view subject) const override {
    for (size_t j = 0; j < count_; ++j) {
      const Vector column = x.subspan(j * length_, length_);
      const double size = kernels::max_norm(column);
      if (size == 0) {
        fail(ErrorCode::kArgument, "{} cannot be projected on the {}: {} is zero, and so has no direction", subject,
             traits().name, count_ == 1 ? "it" : fmt::format("column {}", j));
      }
      if (size > 2 || size < 1e-100) {
        for (double& entry : column) entry /= size;
      }
      kernels::scale(1 / kernels::norm(column), column, column);
    }
  }

 private:
  size_t length_;
  size_t count_;
};

}  // namespace

ManifoldPtr spheres(std::string name, size_t length, size_t count) {
  return std::make_shared<Spheres>(std::move(name), length, count);
}

}  // namespace thw::manifolds
